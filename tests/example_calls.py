"""The arguments of each declared function's example, as a sheet would pass them."""

from functools import cache

import formualizer as fz

from xlslope.hosts.headless import evaluate
from xlslope.udfs import FUNCTIONS


@cache
def example_arguments(name):
    """A skipped one is None."""
    call, *inside, _ = fz.tokenize(FUNCTIONS[name].example).tokens()
    assert call.value == f"{name}(", "an example is one call of its function"
    texts, depth = [""] if inside else [], 0
    for token in inside:
        depth += (token.subtype == fz.TokenSubType.Open) - (token.subtype == fz.TokenSubType.Close)
        if depth == 0 and token.subtype == fz.TokenSubType.Arg:
            texts.append("")
        else:
            texts[-1] += token.value
    return tuple(evaluate(text) if text.strip() else None for text in texts)
