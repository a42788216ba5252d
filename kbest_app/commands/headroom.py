"""`kbest headroom`."""

import json
import math

from kbest_app import headroom_words
from kbest_app.commands import output
from kbest_app.commands.common import Request, Within, fraction
from kbest_app.words import lots_sentence, proof_sentence
from kbest_core.analysis import headroom as analysis
from kbest_core.search.solve import rank

_MOST_DIGITS = 4000  # Python neither writes nor reads a much longer integer


def headroom(request: Request, within: Within = "1%") -> None:
    """Count the awards within a premium of the cheapest."""
    premium, problem = fraction(within), request.problem
    first = rank(problem, 1, request.clock.part(0.6))
    room = analysis.headroom(problem, first, premium, request.clock)
    if not first.proven:
        output.warn([proof_sentence(first)])
    if not request.json:
        output.say(headroom_words.count_sentence(room, problem), lots_sentence(problem))
        output.say(
            headroom_words.left_out_sentence(room), headroom_words.guarantee_sentence(room, problem)
        )
        return
    output.warn(filter(None, [headroom_words.left_out_sentence(room)]))
    counts = (
        f'"{key}": {_number(getattr(room, key), up=key == "at_most")}'
        for key in ("at_least", "at_most", "guaranteed")
    )
    rest = {
        "exact": room.exact,
        "log10_at_least": math.log10(room.at_least),
        "log10_at_most": math.log10(room.at_most),
        "limit": room.limit,
        "first_proven": bool(first.proven),
        "left_out": room.left_out,
        "fixed_costs_left_out": room.fixed_costs_left_out,
        "wide_items": room.wide_items,
        "shares": first.shares,
    }
    print(f"{{{', '.join(counts)}, {json.dumps(rest)[1:]}")


def _number(count: int | None, *, up: bool) -> str:
    if count is None or count < 10**_MOST_DIGITS:
        return json.dumps(count)
    return "{}e{}".format(*headroom_words.leading(count, 10, up=up))
