"""The two ways a calculation refuses, and helpers that word the refusal."""

import difflib
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class XlslopeError(Exception):
    """Base of every error that carries a message meant for the user."""

    cell_error = "#VALUE!"


class InputError(XlslopeError, ValueError):
    """The input is wrong or ambiguous."""


class AnalysisError(XlslopeError, ArithmeticError):
    """The input is valid, but the analysis has no answer."""

    cell_error = "#NUM!"


@contextmanager
def located(place: str) -> Iterator[None]:
    """Say where an input error arose."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def unknown(kind: str, given: str, choices: Iterable[str]) -> InputError:
    """An error for a word that is not among the choices, with the nearest one suggested."""
    known = {choice.casefold(): choice for choice in choices}
    nearest = difflib.get_close_matches(given.casefold()[:100], known, n=1, cutoff=0.5)
    hint = f" Did you mean '{known[nearest[0]]}'?" if nearest else ""
    listed = ", ".join(list(known.values())[:25]) or "none"
    shown = "".join(letter if letter.isprintable() else " " for letter in given[:100])
    return InputError(f"unknown {kind} '{shown}'.{hint} Choices: {listed}")


def require_range(
    name: str,
    value: float,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
) -> None:
    if not math.isfinite(value):
        raise InputError(f"{name} must be a finite number")
    if above is not None and value <= above:
        raise InputError(f"{name} must be above {above:g}, not {value:g}")
    if at_least is not None and value < at_least:
        raise InputError(f"{name} must be at least {at_least:g}, not {value:g}")
    if below is not None and value >= below:
        raise InputError(f"{name} must be below {below:g}, not {value:g}")
    if at_most is not None and value > at_most:
        raise InputError(f"{name} must be at most {at_most:g}, not {value:g}")
