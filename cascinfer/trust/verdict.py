"""What the trust check found, and how that is said: a verdict in one sentence, and then its grounds."""

from collections.abc import Iterator
from dataclasses import dataclass

from cascinfer.solvers.registry import solver_named
from cascinfer.support.wording import counted
from cascinfer.trust.network import COPIES, LEAST_CASES, Gains, NetworkTest
from cascinfer.trust.recorded_links import RecordedLinks
from cascinfer.trust.rows import Row

# With fewer cases even the true network often fails to stand out.
FEW_CASES = 25


@dataclass(frozen=True)
class Trust:
    # The seen nodes that have an edge.
    cases: int
    # One for each solver, the user's first, and last the naive guess.
    rows: tuple[Row, ...]
    network: NetworkTest
    links: RecordedLinks
    nearly_all_are_cases: bool
    # One of the cascades that the network learned from holds every case.
    within_a_past_cascade: bool

    @property
    def held_out(self) -> int:
        """How many seen nodes were hidden, over all rounds."""
        return self.rows[-1].hidden

    @property
    def is_sound(self) -> bool:
        scores = self._scores
        beats_the_guess = scores is None or scores[0] > scores[1]
        return self.network.beats_chance and not self.network.reverse_is_better and beats_the_guess

    @property
    def verdicts(self) -> tuple[str, ...]:
        """The verdict, and then its grounds."""
        return (self._verdict, *self._on_the_network(), *self._on_the_scores())

    @property
    def _verdict(self) -> str:
        test = self.network
        if test.reverse_is_better:
            return "Check which way the edges point: the network explains the cases better with its edges reversed."
        if not test.explains_who and not test.explains_when:
            if self.cases < FEW_CASES:
                return f"Take the links as guesses: {self.cases} cases are too few to tell this network from chance."
            return f"Take the links as guesses: the network explains these {self.cases:,} cases no better than chance."
        if not test.explains_who:
            finding = "the times follow the network, but a rewired one can do as well"
        elif test.shuffled is None:
            finding = "the network explains who was seen, but too few have a time to test the order"
        elif not test.explains_when:
            finding = "the network explains who was seen, but not when"
        else:
            finding = "the network explains who was seen and when"
        return f"{'It holds up' if self.is_sound else 'Trust it only in part'}: {finding}{self._on_the_solver}."

    @property
    def _goes_by_links(self) -> bool:
        """Whether the recorded links, and not the hidden cases, are the fairer test of the solver."""
        links = len(self.links.parents)
        return links >= LEAST_CASES and self.links.given_away < links / 2

    @property
    def _scores(self) -> tuple[float, float] | None:
        """The first solver's and the naive guess's, or None if the data offers no fair test."""
        own, naive = self.rows[0], self.rows[-1]
        if self._goes_by_links:
            return own.right_parents or 0.0, naive.right_parents or 0.0
        return None if self.nearly_all_are_cases or own.solver is None else (own.returned, naive.returned)

    @property
    def _on_the_solver(self) -> str:
        if self._scores is None or not self.network.beats_chance:
            return ""
        (own, naive), solver = self._scores, _in_a_sentence(self.rows[0])
        task = "recorded parents" if self._goes_by_links else "cases that we hid"
        if own > naive:
            return f", and {solver} found {own:.0%} of the {task}, against {naive:.0%} for a naive guess"
        return f", but {solver} found {own:.0%} of the {task}, and a naive guess {naive:.0%}"

    def _on_the_network(self) -> Iterator[str]:
        test = self.network
        yield f"Links: {_against(test.rewired, 'rewired copies of the network')}."
        if test.shuffled:
            yield f"Times: {_against(test.shuffled, 'shuffles of the times')}."
        if test.explains_who != test.explains_when and self.cases < FEW_CASES:
            yield "With so few cases, even the right network may not stand out."

    def _on_the_scores(self) -> Iterator[str]:
        for row in self.rows:
            if 0 < row.failed < row.rounds:
                yield f"No tree came from {_in_a_sentence(row)} in {row.failed} of {row.rounds} rounds."
        if self.nearly_all_are_cases:
            yield "Nearly everyone in the network is a case, so a hidden one is easy to name."
        if given := self.links.given_away:
            yield f"The network itself gives away {counted(given, 'recorded link')}, for example as the only edge in."
        if self.links.lacking:
            yield f"The network lacks {counted(self.links.lacking, 'recorded link')}, which no solver could name."
        if self.within_a_past_cascade:
            yield "The network learned from a cascade with all these cases. If it is this one, the check flatters it."


def _against(gains: Gains, copies: str) -> str:
    return f"{gains.rivals or 'none'} of {COPIES} {copies} explained the cases as well"


def _in_a_sentence(row: Row) -> str:
    solver = solver_named(row.solver or "")
    return solver.symbol or f"the {solver.name} solver"
