"""An uploaded file with the user's corrections. It is parsed once, and read again only when a choice changes."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from itertools import count
from typing import Any, Generic, TypeVar

from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.formats import parse_cascade_file
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.reading import CascadeReading, read_cascade_file
from cascinfer.io.graphs.formats import parse_graph_file
from cascinfer.io.graphs.graph_file import GraphFile
from cascinfer.io.graphs.line_list import propose_ties, read_line_list
from cascinfer.io.graphs.reading import GraphReading, read_graph_file
from cascinfer.io.options import GraphOptions, TableOptions

File = TypeVar("File", GraphFile, CascadeFile)
Options = TypeVar("Options", GraphOptions, CascadeOptions)
Reading = TypeVar("Reading", GraphReading, CascadeReading)
# Giving one of these the column of the other turns the two round.
_PAIRS = ({"source", "target"}, {"node", "parent"}, {"start", "end"})
_serials = count()


@dataclass(eq=False)
class Draft(Generic[File, Options, Reading]):
    name: str
    data: bytes = field(repr=False)
    options: Options
    parse: Callable[[bytes, TableOptions], File]
    read: Callable[[File, Options], Reading]
    choosable: tuple[str, ...]
    file: File | None = None
    # Once the draft is no longer stale, exactly one of these two is set.
    reading: Reading | None = None
    error: str | None = None
    option_to_mend: str | None = None
    stale: bool = True
    # It was read, but is not yet the data in use.
    pending: bool = False
    # It belongs with the rest of the data in use, however it is read.
    accepted: bool = False
    # Its network gave way to another, so names that match no longer show that it belongs.
    was_set_aside: bool = False
    # The network by which its column of ids was last chosen.
    matched_to: Graph | None = None
    # Its table of nodes is the file of cases, for the groups in it.
    takes_the_cases: bool = False
    # It is known to be in the right half of the page.
    placed: bool = False
    # Keeps one file's widgets apart from the next one's.
    serial: int = field(default_factory=_serials.__next__)

    def choose(self, **choices: Any) -> None:
        if any(option.name in choices for option in fields(TableOptions)):
            self.file, choices = None, {"columns": {}, **choices}
        self.options, self.stale = replace(self.options, **choices), True

    def accept(self) -> None:
        self.pending, self.accepted, self.was_set_aside = False, True, False

    @property
    def roles(self) -> Mapping[str, int]:
        """The columns that were read, or that reading failed with."""
        if self.reading and not self.stale:
            return self.reading.roles
        return self.file.table.assign(self.file.roles, self.options.columns) if self.file else {}

    @property
    def also_read(self) -> Collection[int]:
        return self.reading.also_read if self.reading else ()

    def choose_column(self, role: str, column: int | None) -> None:
        """Give a role a column, which its former role gives up."""
        roles, changed = self.roles, {role: column}
        for other in self.choosable:
            if other != role and column is not None and roles.get(other) == column:
                changed[other] = roles.get(role) if {role, other} in _PAIRS else None
        # Numbers, since names may repeat.
        self.choose(
            columns={**self.options.columns, **{r: None if at is None else at + 1 for r, at in changed.items()}}
        )

    def refresh(self) -> None:
        try:
            self.file = self.file or self.parse(self.data, self.options)
            self.reading = self.read(self.file, self.options)
            self.error = self.option_to_mend = None
        except InputError as error:
            self.reading, self.error, self.option_to_mend = None, str(error), error.option
        self.stale, self.pending = False, self.error is None


AnyDraft = Draft[Any, Any, Any]
NetworkDraft = Draft[GraphFile, GraphOptions, GraphReading]
CascadeDraft = Draft[CascadeFile, CascadeOptions, CascadeReading]

# A network that is built from a list of nodes, by their groups and positions.
TiesDraft = Draft[CascadeFile, GraphOptions, GraphReading]


def network_draft(name: str, data: bytes) -> NetworkDraft:
    return Draft(name, data, GraphOptions(), parse_graph_file, read_graph_file, GraphOptions.ROLES)


def cascade_draft(name: str, data: bytes) -> CascadeDraft:
    return Draft(name, data, CascadeOptions(), parse_cascade_file, read_cascade_file, CascadeOptions.ROLES)


def ties_draft(name: str, data: bytes, file: CascadeFile) -> TiesDraft:
    proposal = propose_ties(file)
    options = GraphOptions(groups=proposal.groups, position=proposal.position)
    return Draft(name, data, options, parse_cascade_file, read_line_list, GraphOptions.LIST_ROLES, file)
