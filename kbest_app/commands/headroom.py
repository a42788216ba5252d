"""`kbest headroom`."""

import json
import math

from kbest_app.commands import output
from kbest_app.commands.common import Request, Within, fraction
from kbest_app.text import headroom_words
from kbest_app.text.words import lots_sentence, proof_sentence
from kbest_core.analysis import headroom as analysis
from kbest_core.search.solve import rank

_LARGEST = 10**4000  # Python neither writes nor reads a much longer integer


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
            headroom_words.ceiling_sentence(room), headroom_words.guarantee_sentence(room, problem)
        )
        return
    if ceiling := headroom_words.ceiling_sentence(room):
        output.warn([f"{headroom_words.count_sentence(room, problem)} {ceiling}"])
    rest = {
        "guaranteed": room.guaranteed and min(room.guaranteed, _LARGEST),
        "log10_at_least": math.log10(room.at_least),
        "log10_at_most": math.log10(room.at_most),
        "limit": room.limit,
        "first_proven": bool(first.proven),
        "shares": first.shares,
    }
    # A reader takes a larger number as infinity, which is true only of an upper bound.
    bounds = f'"at_least": {min(room.at_least, _LARGEST)}, "at_most": {_upper(room.at_most)}'
    print(f"{{{bounds}, {json.dumps(rest)[1:]}")


def _upper(count: int) -> str:
    if count <= _LARGEST:
        return str(count)
    return "{}e{}".format(*headroom_words.leading(count, 10, up=True))
