"""The names of functions in a formula, as a file stores them and as Excel shows them."""

import re

import formualizer as fz

from xlslope.hosts.headless.causes import Unsupported

WHY = "XLSLOPE_WHY"
_STORAGE_PREFIX = re.compile(r"(_xl(fn|ws|udf|l|pm)|org\.xlslope\.functions)\.", re.IGNORECASE)


def function_name(token: str) -> str:
    """`[1]!F(`, `'C:\\x.xlam'!F(`, `_xlfn.F(` and LibreOffice's `ORG.XLSLOPE.FUNCTIONS.F(` are all F."""
    return _STORAGE_PREFIX.sub("", token.removesuffix("(").rpartition("!")[2]).upper()


def tokens(formula: str) -> list[fz.Token]:
    try:
        return fz.tokenize(f"={formula}").tokens()
    except (fz.TokenizerError, fz.ParserError):
        raise Unsupported("the formula cannot be read: check its brackets and quotes") from None


def opens_call(token: fz.Token) -> bool:
    return token.token_type == fz.TokenType.Func and token.subtype == fz.TokenSubType.Open


def as_shown(formula: str) -> str:
    """A formula as Excel's formula bar has it."""
    parts = (
        f"{function_name(token.value)}(" if opens_call(token) else token.value.removeprefix("_xlpm.")
        for token in tokens(formula)
    )
    return "=" + "".join(parts)
