"""What an input cell accepts when it is typed into. The functions check every value again."""

from dataclasses import dataclass
from typing import Any

from openpyxl.worksheet.datavalidation import DataValidation

from xlslope.stability.surfaces import METHODS


@dataclass(frozen=True)
class Check:
    kind: Any
    operator: Any
    first: str
    second: str | None
    message: str
    strict: bool = True

    def validation(self) -> DataValidation:
        return DataValidation(
            type=self.kind, operator=self.operator, formula1=self.first, formula2=self.second, allow_blank=True,
            showErrorMessage=self.strict, errorTitle="Check this value", error=self.message,
        )  # fmt: skip


def between(low: float, high: float, kind: str = "decimal") -> Check:
    noun = "a whole number" if kind == "whole" else "a number"
    return Check(kind, "between", f"{low:.10g}", f"{high:.10g}", f"Type {noun} from {low:,.10g} to {high:,.10g}.")


def one_of(*words: object, strict: bool = True) -> Check:
    """A drop-down list. One that is not strict only suggests."""
    return Check("list", None, '"' + ",".join(map(str, words)) + '"', None, "Choose from the list.", strict)


def listed_in(cells: str) -> Check:
    return Check("list", None, cells, None, "Choose from the list.", strict=False)


POSITIVE = Check("decimal", "greaterThan", "0", None, "Type a number above 0.")
NOT_NEGATIVE = Check("decimal", "greaterThanOrEqual", "0", None, "Type a number, 0 or more.")
NUMBER = Check("decimal", "between", "-1000000000", "1000000000", "Type a number.")
COV = Check("decimal", "between", "0", "2", "Type the COV as a fraction: 0.3 for 30%.")
ANGLE, FRICTION, RHO, BETA = between(0.1, 90), between(0, 89), between(-1, 1), between(0.1, 8)
SAMPLES = between(100, 10**8, "whole")
SEED = between(0, 10**9, "whole")
YES_NO = one_of("yes", "no")
DISTRIBUTION = one_of(
    "normal", "lognormal", "uniform", "triangular", "gumbel", "gamma", "weibull", "beta", "constant", strict=False
)
SURFACE = one_of("circular", "noncircular", "given")
METHOD = one_of(*METHODS)
