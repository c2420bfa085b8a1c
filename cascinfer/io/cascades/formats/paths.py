"""The retweet trees of two families of data sets: Twitter15 and Twitter16, and DeepHawkes and CasFlow."""

import re
from collections.abc import Iterator

from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.formats.sequences import TIME
from cascinfer.io.cascades.rows import note_skipped, text_lines
from cascinfer.io.tables.splitting import COMMENT_MARKS
from cascinfer.io.tables.table import Row, Table

# A user, a tweet, and the minutes since the first tweet.
_TRIPLE = r"\[\s*" + r"\s*,\s*".join([r"""u?['"]?([^'",\[\]\s]*)['"]?"""] * 3) + r"\s*\]"
_ARROW = re.compile(rf"{_TRIPLE}\s*->\s*{_TRIPLE}")
_PATH = re.compile(rf"([^\s:/,]++(?:[/,][^\s:/,]++)*+):({TIME})")
_ROLES = {"cascade": 0, "node": 1, "parent": 2, "step": 3}


def parse_paths(text: bytes, first_lines: list[str], notices: list[str]) -> CascadeFile | None:
    sample = [line.strip() for line in first_lines if not line.startswith(COMMENT_MARKS)]
    if 2 * sum(_ARROW.fullmatch(line) is not None for line in sample) > len(sample):
        header = ["cascade", "node", "parent", "minutes", "parent's minutes", "tweet"]
        rows, name, roles = _arrow_rows, "Twitter15/16 tree", _ROLES | {"parent_time": 4}
    elif 2 * sum(map(_has_paths, sample)) > len(sample):
        # Weibo's and Twitter's cascades start at a Unix time and count seconds; those of citations count days.
        unit = "seconds" if re.match(r"\S+\s+\S+\s+1\d{9}\s", sample[0]) else "time"
        header = ["cascade", "node", "parent", unit]
        rows, name, roles = _path_rows, "DeepHawkes/CasFlow paths", _ROLES
    else:
        return None
    lines, skipped = text_lines(text), list[Row]()
    table = Table.from_rows(header, rows(lines, skipped), len(header))
    note_skipped(skipped, len(lines) - len(skipped), "like the other lines", notices)
    return CascadeFile(name, table, roles, notices)


def _arrow_rows(lines: list[Row], skipped: list[Row]) -> Iterator[Row]:
    """Each line is a link, and the source's parent is ROOT. The trees are named after their first tweets."""
    links = []
    for row in lines:
        if found := _ARROW.fullmatch(row.cells[0]):
            links.append((row.line, found.groups()))
        else:
            skipped.append(row)
    # In some published trees the line of ROOT is not the first.
    cascade = next((cells[4] for _, cells in links if cells[0] == "ROOT"), links[0][1][1] if links else "")
    for number, (parent, _, parent_time, node, tweet, time) in links:
        if parent == "ROOT":
            cascade, parent, parent_time = tweet, "", ""
        yield Row(number, [cascade, node, parent, time, parent_time, tweet])


def _has_paths(line: str) -> bool:
    """A cascade's name comes first, and its source's path is the first of those that follow."""
    name, *tokens = line.split()
    paths = [found[1] for token in tokens if (found := _PATH.fullmatch(token))]
    if not paths or _PATH.fullmatch(name) or not 1 < len(tokens) <= len(paths) + 4:
        return False
    starts = {re.split("[/,]", path)[0] for path in paths}
    # With one path it might be a table that ends in a time of day.
    return len(starts) == 1 and (tokens[0] in starts or (len(paths) > 1 and bool(re.search("[/,]", "".join(paths)))))


def _path_rows(lines: list[Row], skipped: list[Row]) -> Iterator[Row]:
    """Each line is a cascade, with a path from the source to every node: a/b/c:40."""
    for row in lines:
        name, *tokens = row.cells[0].split()
        paths = [(re.split("[/,]", found[1]), found[2]) for token in tokens if (found := _PATH.fullmatch(token))]
        if not paths:
            skipped.append(row)
        listed = {path[-1] for path, _ in paths}
        for path, time in paths:
            for parent, node in zip(["", *path], path[:-1], strict=False):
                if node not in listed:  # it passed the message on, at a time that is not given
                    listed.add(node)
                    yield Row(row.line, [name, node, parent, ""])
            parent = next((other for other in reversed(path) if other != path[-1]), "")
            yield Row(row.line, [name, path[-1], parent, time])
