"""The records of a JSON document, gathered from wherever they are nested, each as the cells of a row."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from cascinfer.io.cascades.rows import listed
from cascinfer.io.json_text import cell_text
from cascinfer.io.vocabulary import is_key, names_a_parent, names_a_person, names_children, points_back, rank, words
from cascinfer.support.wording import counted

Record = dict[str, Any]
Cells = dict[str, str]
# The added columns: the record that one was nested in, and the key of its list where there are several.
_PARENT, _LIST = "parent", "found under"


@dataclass
class _Flat:
    """One record. Inner fields are named by their path, such as user.id. Of a list of records, the first counts."""

    cells: Cells = field(default_factory=dict)
    # The records that came from this one, and those that it replies to or passes on.
    children: list[Record] = field(default_factory=list)
    earlier: list[Record] = field(default_factory=list)
    # By path: its other lists of records.
    lists: dict[str, list[Record]] = field(default_factory=dict)

    @classmethod
    def of(cls, record: Record, nested_under: str = "") -> "_Flat":
        flat = cls()
        flat._add(record, "", nested_under)
        return flat

    def _add(self, record: Record, prefix: str, nested_under: str) -> None:
        for key, value in record.items():
            path = prefix + key
            if isinstance(value, list) and value and isinstance(value[0], dict):
                members = [member for member in value if isinstance(member, dict)]
                if names_children(path) or path == nested_under or any(_holds_records(one.get(key)) for one in members):
                    self.children += members
                    self.lists[path] = []
                    continue
                self.lists[path], value = members, members[0]
            if not isinstance(value, dict):
                self.cells[cell_text(path)] = "" if value == [] else cell_text(value)
                continue
            if points_back(key):
                self.earlier.append(value)
            if not (points_back(key) and f".{key}." in f".{prefix}"):  # a parent's parent has a row of its own
                self._add(value, f"{path}.", nested_under)

    @property
    def id_key(self) -> str | None:
        return _id_among(tuple(self.cells))

    @property
    def is_event(self) -> bool:
        """It says when or from whom."""
        return any(map(_places, self.cells))

    @property
    def nested_under(self) -> str:
        return next((path for path, members in self.lists.items() if not members), "")

    def is_like(self, other: "_Flat") -> bool:
        shared = self.cells.keys() & other.cells.keys()
        is_near = 2 * len(shared) >= min(len(self.cells), len(other.cells))
        return is_near and (any(map(_places, shared)) or not other.is_event) and other.id_key in (*shared, None)


def _holds_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


@lru_cache(1024)
def _places(key: str) -> bool:
    return rank(key, "step") is not None or rank(key, "parent") is not None or names_a_parent(key)


@lru_cache(256)
def _id_among(keys: tuple[str, ...]) -> str | None:
    """Return the field that names the record itself: the outermost, and an id before a name."""
    own = [key for key in keys if not points_back(key) and rank(key, "parent") is None]
    fits = {key: rank(key.rpartition(".")[2], "node") for key in own}
    named = [key for key in own if fits[key] is not None or is_key(key)]
    return min(
        named,
        key=lambda key: (
            key.count("."),
            words(key)[-1:] not in (["id"], ["uri"]) or names_a_person(key),
            fits[key] or 0,
        ),
        default=None,
    )


def rows_of(record: Record, known: set[str], parent: str | None = None, nested_under: str = "") -> Iterator[Cells]:
    """Yield a record and those that it holds. known has the ids of the earlier records that were yielded already."""
    flat = _Flat.of(record, nested_under)
    inner = {path: members for path, members in flat.lists.items() if members and not points_back(path)}
    if inner and not _has_own_place(flat, inner) and (held := _events(inner)):  # a page, or a whole cascade
        name = next((flat.cells[key] for key in flat.cells if "." not in key and _may_name_a_cascade(key)), None)
        for member in held:
            yield from (({"cascade": name} if name else {}) | cells for cells in rows_of(member, known, parent))
        return
    own = flat.cells.get(flat.id_key or "") if flat.children else None
    if own or not flat.children:
        names_its_parent = parent and any(_is_filled_parent(key, cell) for key, cell in flat.cells.items())
        yield flat.cells if parent is None or names_its_parent else {_PARENT: parent} | flat.cells
    for child in flat.children:
        yield from rows_of(child, known, own or parent, flat.nested_under)
    for earlier in flat.earlier:
        yield from _earlier_row(_Flat.of(earlier), flat, known)


def _is_filled_parent(key: str, cell: str) -> bool:
    return bool(cell) and names_a_parent(key) and not names_a_person(key)


def _earlier_row(earlier: _Flat, later: _Flat, known: set[str]) -> Iterator[Cells]:
    """A repost often holds a whole copy of its original, which is marked as one."""
    name = earlier.cells.get(later.id_key or "")
    if name and name not in known and any(rank(key, "step") is not None for key in earlier.cells.keys() & later.cells):
        known.add(name)
        yield _Copy(earlier.cells, later.id_key or "")


class _Copy(Cells):
    """A row that counts only if its record comes nowhere else."""

    def __init__(self, cells: Cells, id_key: str) -> None:
        super().__init__(cells)
        self.id_key = id_key


def _has_own_place(flat: _Flat, lists: dict[str, list[Record]]) -> bool:
    inside = tuple(f"{path}." for path in lists)
    return any(_places(key) for key in flat.cells if not key.startswith(inside))


def _may_name_a_cascade(key: str) -> bool:
    return key in ("id", "name") or rank(key, "cascade") is not None


def _events(lists: dict[str, list[Record]]) -> list[Record]:
    """Return the records of the longest list in which they have an id and a place."""
    fitting = (members for members in lists.values() if (first := _Flat.of(members[0])).id_key and first.is_event)
    return max(fitting, key=len, default=[])


def all_rows(records: list[tuple[int, Record]]) -> list[tuple[int, Cells]]:
    """Return the rows of some numbered records."""
    known: set[str] = set()
    rows = [(number, cells) for number, record in records for cells in rows_of(record, known)]
    if not known:
        return rows
    keys = {cells.id_key for _, cells in rows if isinstance(cells, _Copy)}
    listed_ids = {cells.get(key) for _, cells in rows if not isinstance(cells, _Copy) for key in keys}
    return [row for row in rows if not (isinstance(row[1], _Copy) and row[1][row[1].id_key] in listed_ids)]


def records_in(document: Record, notices: list[str]) -> list[Record]:
    """Return the best list of records in a document, and all other records that are like them."""
    lists = dict(lists_in(document))
    if not lists:
        return []
    firsts = {path: _Flat.of(members[0]) for path, members in lists.items()}
    best = max(lists, key=lambda path: (names_children(path), firsts[path].is_event, len(lists[path])))
    found = dict(_alike(document, "", best, firsts[best]))
    if not found:
        return lists[best]
    held = tuple(f"{path}." if path else "" for path in found)
    if others := [path for path in lists if path not in found and not path.startswith(held)]:
        count = counted(sum(len(lists[path]) for path in others), "record")
        notices.append(f"Left out {count} of another kind, under {listed(others)}.")
    if len(found) == 1:
        return next(iter(found.values()))
    beside = [record for path, members in found.items() if path != best for record in members]
    if best in found and names_children(best) and len(beside) == 1:  # a post, with its replies beside it
        return [beside[0] | {best: found[best]}]
    return [record | {_LIST: path} for path, members in found.items() for record in members]


def lists_in(record: Record, prefix: str = "") -> Iterator[tuple[str, list[Record]]]:
    for key, value in record.items():
        if _holds_records(value):
            yield prefix + key, [member for member in value if isinstance(member, dict)]
        elif isinstance(value, dict):
            yield from lists_in(value, f"{prefix}{key}.")


def _alike(value: Any, path: str, best: str, model: _Flat) -> Iterator[tuple[str, list[Record]]]:
    """Yield the lists, and the single records, that are like the model. A thread's first post holds all the rest."""
    if _holds_records(value) and (path == best or _Flat.of(value[0]).is_like(model)):
        yield path, [member for member in value if isinstance(member, dict)]
    elif isinstance(value, dict):
        flat = _Flat.of(value)
        holds_the_best = not path or best.startswith(f"{path}.")
        is_first_post = flat.children and (flat.is_like(model) or "." not in (flat.id_key or "."))
        if is_first_post if holds_the_best else flat.is_like(model):
            yield path, [value]
            return
        for key, inner in value.items():
            yield from _alike(inner, f"{path}.{key}" if path else key, best, model)
