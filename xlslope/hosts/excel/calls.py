"""The one function that our VBA calls. Saved .xlsm files hold its name and its failure mark, so neither may change."""

from typing import Any

import xlwings as xw

from xlslope.hosts.answers import Refusal, answer_to
from xlslope.udfs.declaration import Answer
from xlslope.udfs.registration import READ_OPTIONS, shortened

_ERROR_CODES = {"#VALUE!": 2015, "#NAME?": 2029, "#NUM!": 2036}
# Longer text in an array from VBA can turn the whole array into #VALUE!.
_LONGEST_TEXT_IN_ARRAY = 255


def answer(name: str, *given: Any) -> Answer:
    result = answer_to(name, given)
    if isinstance(result, Refusal):
        # An exception would cross COM as a traceback, so a failure goes as marked text that VBA makes a real error.
        return f"xlslope failure {_ERROR_CODES[result.error]} {result.message}"
    if not isinstance(result, list):
        return result
    return [[shortened(c, _LONGEST_TEXT_IN_ARRAY) if isinstance(c, str) else c for c in row] for row in result]


# xlwings would take the hints for converters, and fail on each call.
answer.__annotations__.clear()
xw.func(xw.arg("*given", **READ_OPTIONS)(answer))
