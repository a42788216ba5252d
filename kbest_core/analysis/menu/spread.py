"""A menu whose closest pair of awards is as far apart as a search can get it."""

from dataclasses import replace

import numpy as np

from kbest_core.analysis.local_search.climb import LEAST_GAIN, Climb
from kbest_core.analysis.local_search.leaps import MANY_ITEMS, leap_apart
from kbest_core.analysis.local_search.margins import Margins
from kbest_core.analysis.local_search.options import Options
from kbest_core.analysis.local_search.starts import LISTED, starting_points
from kbest_core.analysis.menu import Menu, affordable, check_size
from kbest_core.analysis.premium import premium_limit
from kbest_core.model.arrays import Ints
from kbest_core.model.ranking import Ranking
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.problem import Problem

_STEPS_AN_AWARD = 1200


def spread_menu(problem: Problem, ranking: Ranking, size: int, within: float, clock: Clock) -> Menu:
    """Up to `size` awards within a premium, led by the first of the problem's `ranking` by cost.

    Every two of them differ in spend moved, so there are fewer where no more such were found.
    No award gets cheaper by changing one item without coming nearer to another than the closest
    pair. The work is counted in steps, so the menu is the same in every run that ends in time.
    """
    check_size(size)
    budget = premium_limit(ranking, within)
    available = affordable(problem, ranking.head(LISTED), budget)[1]
    if size == 1 or available == 1:
        return Menu(ranking.take(slice(1)), available)
    options, known = starting_points(problem, ranking, budget, clock)
    margins, steps = Margins(options), options.effort(_STEPS_AN_AWARD)
    choices = _farthest_first(options, known, size)
    if known.shape[1] >= MANY_ITEMS:
        leapt = leap_apart(options, known[0], size, budget, clock.part(0.6))
        choices = _farthest_first(options, np.vstack([known, leapt]), size)
    while len(choices) < size and available is None:
        # The listed awards differ only on items of no weight, or are too few.
        grown = Climb(options, margins, np.vstack([choices, known[:1]]), known, budget)
        grown.rise(steps, clock.part(0.5), enough=LEAST_GAIN / 2)
        if grown.value < LEAST_GAIN / 2:
            break
        choices = grown.best
    searching, in_time = clock.part(0.8), True
    if len(choices) > 1:
        climb = Climb(options, margins, choices, known, budget)
        climb.rise(steps * len(choices), searching)
        in_time = searching.running()
        climb.economise(steps * len(choices) // 8, clock)
        while clock.running() and climb.swap_in_known():
            climb.trim(clock)
        choices = climb.best
    forest = options.forest(choices)
    order = np.argsort(Batch(problem, forest).objective, kind="stable")
    if order[0]:
        # An unproven first award was beaten, and the premium must count from the better one.
        better = replace(ranking, forest=forest.take(order), proven=0, stop="time_limit")
        return spread_menu(problem, better, size, within, clock)
    return Menu(problem.awards(forest.take(order)), available, in_time and clock.running())


def _farthest_first(options: Options, known: Ints, size: int) -> Ints:
    """The first known award, and then again and again the one farthest from those taken."""
    taken, gaps = [0], options.distances(known[0], known)
    while len(taken) < size and gaps.max() >= LEAST_GAIN / 2:
        taken.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, options.distances(known[taken[-1]], known))
    return known[taken]
