"""Which clocks a tree has met, and so which times it can take."""

from collections.abc import Iterable, Mapping
from typing import Any

from rotaframe._time.clock import STEP_OF_TICKS_IN_A_TREE, Clock, check_lookup, check_mixing
from rotaframe.tree._samples import Samples


class Clocks:
    def __init__(self, history: Clock, max_gap: Clock) -> None:
        # A history in ticks beside dates only keeps too much, which does no harm.
        self._of_rules = {history} & {Clock.DURATIONS}
        check_mixing(self._of_rules, max_gap)
        self._of_rules |= {max_gap} - {Clock.FLOATS}
        self.met = set(self._of_rules)  # those of the rules, and of every sample so far

    def forget_samples(self) -> None:
        self.met = set(self._of_rules)

    def check_recorded(self, clock: Clock, links: Iterable[Samples]) -> None:
        if clock is Clock.QUANTITIES:  # stored as floats, so only the samples so far can judge it
            self.check_asked(clock, links)
        else:
            check_mixing(self.met, clock)

    def check_asked(self, clock: Clock, links: Iterable[Samples]) -> None:
        for samples in links:
            times, _ = samples.held()
            are_close = times.may_be_seconds(STEP_OF_TICKS_IN_A_TREE)
            check_lookup(self.met, clock, may_be_seconds=are_close)

    def state(self) -> dict[str, object]:
        """Its part of a tree's pickle."""
        return {
            "rule_clocks": sorted(clock.value for clock in self._of_rules),
            "clocks": sorted(clock.value for clock in self.met),
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self.met = set(map(Clock, state["clocks"]))
        if "rule_clocks" in state:
            self._of_rules = set(map(Clock, state["rule_clocks"]))
        else:  # pickles of 0.2 do not say, so a duration is taken to be the history's
            self._of_rules = self.met & {Clock.DURATIONS}
