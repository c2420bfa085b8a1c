"""Pajek. networkx fails on two-mode headers and misreads lists of arcs."""

import re

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.graphs.graph_file import DIRECTION, Collector, GraphFile, numbered_nodes
from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.tables.splitting import SPACE, split_line
from cascinfer.io.tables.table import quoted

_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_LISTS_OF_VALUES = ("partition", "vector", "permutation")
_COUNT = re.compile("[0-9]{1,15}")


def parse_pajek(text: bytes) -> GraphFile:
    return _Reader(len(text)).read(text.decode())


class _Reader:
    def __init__(self, file_size: int) -> None:
        self.file_size = file_size
        self.collector = Collector()
        self.section = ""
        self.count = self.first_mode = self.matrix_cells = 0
        self.relations: set[str] = set()
        self.kinds: set[bool] = set()

    def read(self, text: str) -> GraphFile:
        for number, line in enumerate(text.split("\n"), 1):
            if not (cells := split_line(line, SPACE)) or line.lstrip().startswith(("%", "#")):
                continue
            if cells[0].startswith("*"):
                if not self._open_section(number, cells):
                    break
            elif self.section == "vertices":
                self.collector.nodes[cells[0].lstrip("0") or "0"] = "".join(cells[1:2])
            elif self.section == "matrix":
                self._add_matrix_cells(number, cells)
            elif self.section in _SECTIONS:
                self._add_edges(number, cells)
        if not self.collector.nodes:
            raise InputError("The Pajek file holds no network. If it is a partition or a vector, choose the .net file.")
        if "0" in self.collector.nodes:  # numbered from 0
            self.collector.nodes.pop(str(self.count), None)
        if len(self.relations) > 1:
            self.collector.notices.append(f"The file holds {len(self.relations)} relations, which were merged.")
        return self.collector.finish("Pajek", self.kinds == {True}, one_means_unweighted=True)

    def _open_section(self, number: int, cells: list[str]) -> bool:
        """Begin a section, or return False where a project file goes on to another network."""
        name = cells[0][1:].casefold()
        if self.count and (name == "network" or (name == "vertices" and self.section in _SECTIONS)):
            self.collector.notices.append(f"Only the first network was read. Another begins on line {number:,}.")
            return False
        # Partitions and vectors have lists of vertices too.
        is_other_list = name == "vertices" and (self.count or self.section in _LISTS_OF_VALUES)
        self.section, self.matrix_cells = "" if is_other_list else name, 0
        if self.section == "vertices":
            if not (counts := [int(cell) for cell in cells[1:3] if _COUNT.fullmatch(cell)]):
                raise InputError(f"Line {number:,} does not say how many vertices there are.")
            self.count, self.first_mode = counts[0], sum(counts[1:])
            limits.check_claimed_nodes(self.count, self.file_size)
            self.collector.nodes = numbered_nodes(self.count)
        elif name in _SECTIONS:
            self.relations.update(cell for cell in cells[1:2] if cell.startswith(":"))
        elif name not in ("network", "vertices", "cluster", "hierarchy", *_LISTS_OF_VALUES):
            self.collector.notices.append(f"Skipped the section {quoted(cells[0])} on line {number:,}.")
        return True

    def _add_edges(self, number: int, cells: list[str]) -> None:
        if cells[0].endswith(":"):
            self.relations.add(":" + cells.pop(0)[:-1])
        is_list = self.section.endswith("list")
        if len(cells) < (1 if is_list else 2):
            raise InputError(f"Line {number:,} has an edge with only one end.")
        undirected = self.section.startswith("edges")
        self.kinds.add(undirected)
        data = {DIRECTION: "undirected" if undirected else "directed"}
        if not is_list and cells[2:] and not (cells[2].isalpha() and cells[3:]) and not cells[2].startswith("["):
            data["weight"] = cells[2]
        for head in cells[1:] if is_list else cells[1:2]:
            self.collector.add_edge(number, self._vertex(number, cells[0]), self._vertex(number, head), data)

    def _add_matrix_cells(self, number: int, cells: list[str]) -> None:
        for cell in cells:
            row, column = divmod(self.matrix_cells, max(1, self.count - self.first_mode))
            self.matrix_cells += 1
            if cell.strip("0.") or not looks_numeric(cell):
                ends = (self._vertex(number, str(end + 1)) for end in (row, self.first_mode + column))
                self.collector.add_edge(number, next(ends), next(ends), {"weight": cell, DIRECTION: "directed"})

    def _vertex(self, number: int, cell: str) -> str:
        if (name := cell.lstrip("0") or "0") not in self.collector.nodes:
            raise InputError(f"Line {number:,} names vertex {quoted(cell)}, but there are {self.count:,} vertices.")
        return name
