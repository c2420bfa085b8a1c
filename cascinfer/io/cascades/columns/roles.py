"""Which column of a table is the node, the time, the parent and the cascade. Every guess names its rivals."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from cascinfer.io.cascades.columns.contents import (
    MOST_COLUMNS,
    NO,
    YES,
    filled_count,
    holds_flags,
    holds_the_links,
    is_time,
    is_unique,
    mostly,
    never_both,
    share_named,
)
from cascinfer.io.cascades.rows import listed
from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.tables.layout import numbered_pair
from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.tables.table import Table, matches
from cascinfer.io.vocabulary import is_step, names_other_event, rank, words

# Words that say whose id or date a column holds, in a row that speaks of two.
_GIVER = {"infector", "parent", "source", "from", "index", "primary", "donor", "sender", "influencer", "transmitter"}
_GIVER |= {"original", "replied", "retweeted", "reposted", "reblogged", "quoted", "referenced", "reference"}
_TAKER = {"infectee", "secondary", "target", "child", "recipient", "receiver", "influenced", "to"}
_REPLYING = {"reply", "retweet", "repost", "reblog"}
_ID_WORD = re.compile(
    r".*id|ids|no|nr|number|name|code|key|uri|str|case|patient|person|subject|individual|node|user|screen|author|status"
    r"|tweets?|post|message|msg|comment|record|in|to|of|by"
)
_THREADS = {"link", "conversation", "submission", "root", "original"}
_LABELS = {"node": "nodes", "step": "times", "time": "times", "parent": "parents"}


@dataclass
class Guess:
    """Gives out the roles by the columns' names, and then by what the columns hold."""

    table: Table
    roles: dict[str, int] = field(default_factory=dict)
    # Role -> a notice, which stops being true once the user has chosen that column.
    notices: dict[str, str] = field(default_factory=dict)
    # Columns that stand in where the role's own is empty.
    spares: dict[str, list[int]] = field(default_factory=dict)

    def by_name(self) -> None:
        self._nodes_and_parents()
        self._cascades()
        self._times()
        self._flags()

    def by_content(self) -> None:
        """Fill in the node and the step where only one reading makes sense."""
        table, roles = self.table, self.roles
        free = [at for at in self._free() if table.sample(at)]
        if table.header:
            free = [at for at in free if table.header[at] and not table.header[at].startswith("Unnamed")] or free
        elif len(free) == 4 and mostly(table, free[3], looks_numeric) and len(table.sample(free[2])) < len(table):
            roles |= dict(zip(("cascade", "node", "parent", "step"), free, strict=True))
            self.notices["node"] = "With no header, the columns were taken as cascade, node, parent and step."
            return
        found = {}
        if not roles.keys() & {"step", "parent"}:
            dated = [at for at in free if mostly(table, at, looks_like_date)]
            numeric = [at for at in free if mostly(table, at, looks_numeric)]
            if len(free) == (1 if "node" in roles else 2) and (dated or numeric):
                found["step"] = (dated or numeric)[-1]
            elif table.header and dated:
                self._take("step", self._with_values(dated, lambda at: not names_other_event(table.names[at])))
                self.notices.setdefault("step", f"Took {table.names[roles['step']]!r} as the step.")
                free.remove(roles["step"])
        if "node" not in roles and (found or roles.keys() & {"step", "parent"}):
            others = sorted((at for at in free if at not in found.values()), key=lambda at: not self._is_key(at))
            found |= dict(zip(["node"], others, strict=False))
        roles |= found
        if table.header:
            self.notices |= {role: f"Took {table.names[at]!r} as the {role}." for role, at in found.items()}

    def _free(self) -> list[int]:
        return [at for at in range(len(self.table.columns[:MOST_COLUMNS])) if at not in self.roles.values()]

    def _words(self, column: int) -> set[str]:
        return set(words(self.table.names[column]))

    def _named(self, role: str) -> list[int]:
        """Return the free columns whose names fit, best first. Of "Case" and "CaseID", the id comes first."""
        names = self.table.names
        ranks = {at: fit for at in self._free() if (fit := rank(names[at], role)) is not None}
        return sorted(ranks, key=lambda at: (int(ranks[at]), role == "node" and "id" not in self._words(at), ranks[at]))

    def _is_id(self, column: int, beside: Iterable[str] = ()) -> bool:
        return all(map(_ID_WORD.fullmatch, self._words(column).difference(beside)))

    def _is_key(self, column: int) -> bool:
        last = "".join(words(self.table.names[column])[-1:])
        return last in ("no", "number", "code", "key", "uri", "str") or last.endswith("id")

    def _with_values(self, columns: list[int], fits: Callable[[int], bool] = lambda column: True) -> list[int]:
        """Move to the back the columns that are all but empty beside their rivals, or hold the wrong things."""
        if len(columns) < 2:
            return columns
        filled = {at: filled_count(self.table, at) if fits(at) else 0 for at in columns}
        return sorted(columns, key=lambda at: 4 * filled[at] <= max(filled.values()))

    def _take(self, role: str, columns: list[int]) -> None:
        if columns:
            self.roles[role], names = columns[0], self.table.names
            if (rivals := [names[at] for at in columns[1:]]) and names[columns[0]] != role:
                taken = f"Took the {_LABELS[role]} from {names[columns[0]]!r}"
                self.notices[role] = f"{taken}, and not from {listed(rivals, 4)}."

    def _nodes_and_parents(self) -> None:
        table = self.table
        parents = self._named("parent")
        parents += [at for at in self._free() if at not in parents and self._names_a_parent(at)]
        givers = self._end("source", _GIVER | _REPLYING, parents)
        parents += [at for at in givers if self._is_key(at) and self._times_of(self._words(at) & _GIVER)]
        givers = [at for at in givers if at not in parents]
        takers = self._end("target", _TAKER, parents + givers)
        nodes = [at for at in self._named("node") if at not in parents + givers]
        nodes = self._with_values(nodes, lambda at: not holds_flags(table, at))
        is_unnamed_pair = not (parents or givers or nodes) and self._twin_times()
        if is_unnamed_pair and (first := numbered_pair(table.names)) is not None:
            givers, takers = [first], [first + 1]
        # Beside both ends of a link, a bare "id" numbers the rows.
        if takers and (parents or givers) and (not nodes or nodes[0] in takers or self._words(nodes[0]) == {"id"}):
            self._take("node", takers)
            self._take("parent", self._with_values(parents or givers))
            if not parents and rank(name := table.names[self.roles["parent"]], "source") is None:
                self.notices.setdefault("parent", f"{name!r} was taken as the parent of {table.names[takers[0]]!r}.")
        else:
            # One word such as "original" says too little, without the other end.
            givers = [at for at in givers if len(self._words(at)) > 1 or rank(table.names[at], "source") is not None]
            self._linked_rows(nodes, parents, givers)

    def _linked_rows(self, nodes: list[int], parents: list[int], givers: list[int]) -> None:
        """Take the two columns of which one names the other's rows: "source" may also be where a report came from."""
        table = self.table
        keys = nodes + [at for at in self._free() if self._is_key(at) and at not in nodes + parents + givers]
        is_plain = len(parents) == len(nodes) == len(keys) == 1 and not givers
        shares = {(p, n): share_named(table, p, n) for p in (parents + givers)[:8] for n in keys[:8] if not is_plain}
        linked = [(p, n) for (p, n), share in shares.items() if share > (0 if p in parents or self._is_key(p) else 0.5)]
        if not linked:
            self._take("node", nodes)
            self._take("parent", self._with_values(parents))
        else:
            parent, node = max(linked, key=lambda pair: (shares[pair] > 0.5, is_unique(table, pair[1])))
            self._take("node", [node, *(at for at in keys if at != node and (at in nodes or is_unique(table, at)))])
            alike = [p for p, n in linked if n == node and p != parent and never_both(table, p, parent)]
            self.spares["parent"] = alike
            self._take("parent", [parent, *(at for at in parents if at != parent and at not in alike)])
            if parent not in parents or alike:
                self.notices["parent"] = f"Took the parents from {listed(table.names[at] for at in [parent, *alike])}."
        self.spares["node"] = [at for at in keys[:8] if at in self._free() and self._is_key(at)]

    def _names_a_parent(self, column: int) -> bool:
        said = self._words(column)
        is_plain = bool(said & {"infector", "parent"}) or {"reply", "to"} <= said
        return is_plain and self._is_id(column, _GIVER | _REPLYING)

    def _end(self, role: str, marks: set[str], taken: list[int]) -> list[int]:
        """Return the columns that may hold the name at one end of a link."""
        marked = [at for at in self._free() if self._words(at) & marks and self._is_id(at, marks)]
        flags = [at for at in marked if holds_flags(self.table, at)]
        flags += [at for at in marked if self._words(at) == {"index"} and not self._times_of({"index"})]
        # "Likely source" may name a node, and "source type" does not.
        named = [at for at in self._named(role) if words(self.table.names[at])[0] != role or self._is_id(at, [role])]
        columns = dict.fromkeys([*named, *(at for at in marked if at not in flags)])
        return [
            at
            for at in columns
            if at not in taken
            and rank(self.table.names[at], "step") is None
            and not mostly(
                self.table, at, lambda cell: looks_like_date(cell) and not cell[-1].isalpha() and not cell.isdecimal()
            )
        ]

    def _cascades(self) -> None:
        table = self.table
        threads = [at for at in self._free() if self._words(at) & _THREADS and self._is_id(at, _THREADS | {"reply"})]
        for at in self._named("cascade") + list(filter(self._is_key, threads)):
            if "cascade" in self._words(at):
                self.roles["cascade"] = at
                return
            # A post's own id or text tells no cascades apart, and nor does a column with gaps or links across it.
            if is_unique(table, at) or filled_count(table, at) < len(table):
                continue
            node, parent = self.roles.get("node"), self.roles.get("parent")
            if node is None or parent is None or holds_the_links(table, node, parent, at):
                self.roles["cascade"] = at
                self.notices["cascade"] = f"Each {table.names[at]!r} was taken as a cascade of its own."
                return

    def _times_of(self, marks: set[str]) -> list[int]:
        """Return the columns of times that one of these words gives to the parent, best first."""
        ranks = {}
        for at in self._free():
            said = words(re.sub(r"[(\[]", " ", self.table.names[at]))
            rest = " ".join(word for word in said if word not in marks)
            if marks.intersection(said) and not is_step(rest) and (fit := rank(rest, "step")) is not None:
                ranks[at] = fit
        return sorted(ranks, key=ranks.__getitem__)

    def _twin_times(self) -> list[int]:
        """Return two columns of times that only a suffix tells apart, as a join of cases with cases leaves them."""
        by_stem: dict[str, list[int]] = {}
        for at in self._free():
            stem = re.sub(r"[._ ]?[012]$|[._ ][xyab]$", "", self.table.names[at], flags=re.IGNORECASE)
            if rank(stem, "step") is not None and not is_step(stem):
                by_stem.setdefault(stem, []).append(at)
        return next((twins for twins in by_stem.values() if len(twins) == 2), [])

    def _times(self) -> None:
        table, names, parent = self.table, self.table.names, self.roles.get("parent")
        of_parent = [] if parent is None else self._times_of(self._words(parent) & _GIVER | {"infector", "parent"})
        own = [at for at in self._named("step") if at not in of_parent]
        if parent is not None and "node" in self.roles and not of_parent and (twins := self._twin_times()):
            twins = twins if parent < self.roles["node"] else twins[::-1]
            of_parent, own = twins[:1], [twins[1], *(at for at in own if at not in twins)]
        own = self._with_values(own, lambda at: mostly(table, at, is_time))
        if own and is_step(names[own[0]]):
            self.roles["step"] = own[0]
            self._take("time", [at for at in own if not is_step(names[at]) and mostly(table, at, is_time)])
        else:
            self._take("step", own)
        if of_parent:
            self.roles["parent_time"] = at = of_parent[0]
            self.notices["parent_time"] = f"Each row is a pair, and {names[at]!r} was taken as the parent's time."

    def _flags(self) -> None:
        flags = self._named("reached")[:1]
        for column in flags + [at for at in self._free() if self._words(at) == {"status"}]:
            cells = self.table.columns[column]
            if matches(cells, f"{YES}|{NO}|").all() and (flags or not matches(cells, r"\d.*").any()):
                self.roles.setdefault("reached", column)
            elif column in flags and "step" not in self.roles:  # "infected" may hold the date
                self.roles["step"] = column
