"""What a user can tell the readers. Whatever is None is worked out from the file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any, ClassVar, Self

from cascinfer.errors import InputError

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
DATE_ORDERS = ("day-first", "month-first")


@dataclass(frozen=True)
class TableOptions:
    """How to get cells out of a file."""

    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        mark = self.separator_mark
        if mark is not None and not (
            len(mark) == 1 and mark.isascii() and mark not in '"\r\n\0' and not mark.isalnum()
        ):
            raise InputError(
                f"The separator is {self.separator!r}; give one mark, or one of: {', '.join(SEPARATORS)}.",
                option="separator",
            )
        check_choice("header", self.header, (True, False))

    @property
    def separator_mark(self) -> str | None:
        return None if self.separator is None else {**SEPARATORS, "\\t": "\t"}.get(self.separator, str(self.separator))

    @property
    def named_columns(self) -> set[str]:
        """The headings that the user has spoken of, in lower case."""
        return set()

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> Self:
        known = [option.name for option in fields(cls)]
        if unknown := [name for name in keywords if name not in known]:
            raise InputError(f"There is no option {unknown[0]!r}. The options are: {', '.join(known)}.")
        return cls(**keywords)


@dataclass(frozen=True)
class ColumnOptions(TableOptions):
    ROLES: ClassVar[tuple[str, ...]] = ()

    # Role -> a column's name, its number from 1, or None for no such column.
    columns: Mapping[str, str | int | None] = field(default_factory=dict)
    decimal: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("decimal", self.decimal, (".", ","))
        if not isinstance(self.columns, Mapping):
            raise InputError(f"columns must map a role to a column, such as {{{self.ROLES[0]!r}: 'name'}}.")
        for role in self.columns:
            check_choice("A column's role", role, self._roles(), "columns")

    @property
    def named_columns(self) -> set[str]:
        return _headings(self.columns.values())

    def _roles(self) -> tuple[str, ...]:
        return self.ROLES


@dataclass(frozen=True)
class GraphOptions(ColumnOptions):
    ROLES = ("source", "target", "weight", "when", "start", "end")
    # The roles in a list of cases or of stays.
    LIST_ROLES: ClassVar[tuple[str, ...]] = ("node", "when", "start", "end")

    undirected: bool | None = None
    reverse: bool = False
    # Name the nodes by their ids even where the file gives them labels.
    use_ids: bool = False
    probabilities: float | str | None = None
    scale: float = 1.0
    seed: int = 0
    # The weights say how far apart two nodes are. None goes by the name of their column.
    distances: bool | None = None
    # Pairs that are farther apart are not linked.
    max_distance: float | None = None
    date_order: str | None = None
    # A table of the nodes' other columns: a path, a file's bytes or a DataFrame.
    nodes: Any = field(default=None, repr=False)
    # The columns, by name or number, that tie a list of cases: the table of nodes if there is one, or else the file.
    groups: Sequence[str | int] = ()
    position: Sequence[str | int] = ()

    def __post_init__(self) -> None:
        for name in ("groups", "position"):
            given = getattr(self, name)
            is_several = isinstance(given, Iterable) and not isinstance(given, str)
            object.__setattr__(self, name, tuple(given) if is_several else () if given is None else (given,))
        if self.position and not len(self.position) == len(set(map(str, self.position))) == 2:
            raise InputError("The position takes two columns: x and y, or latitude and longitude.", option="position")
        check_choice("distances", self.distances, (True, False))
        check_choice("date_order", self.date_order, DATE_ORDERS)
        if self.max_distance is not None and not (isinstance(self.max_distance, Real) and self.max_distance >= 0):
            raise InputError(f"max_distance is {self.max_distance!r}; give a number from 0 up.", option="max_distance")
        if self.is_line_list and (self.distances or self.max_distance is not None):
            raise InputError("distances and max_distance belong to a file of edges, and not to a list of cases.")
        super().__post_init__()

    @property
    def has_ties(self) -> bool:
        return bool(self.groups or self.position)

    @property
    def is_line_list(self) -> bool:
        return self.has_ties and self.nodes is None

    @property
    def named_columns(self) -> set[str]:
        ties = [*self.groups, *self.position] if self.is_line_list else []
        return _headings([*self.columns.values(), *ties])

    def _roles(self) -> tuple[str, ...]:
        return self.LIST_ROLES if self.is_line_list else self.ROLES


def _headings(columns: Iterable[object]) -> set[str]:
    return {name.strip().casefold() for name in columns if isinstance(name, str) and not name.strip().isdecimal()}


def check_choice(name: str, value: object, choices: tuple[object, ...], option: str | None = None) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{name} is {value!r}; choose one of: {', '.join(map(repr, choices))}.", option=option or name)
