"""Formulas and workbooks calculated with no spreadsheet program."""

from xlslope.hosts.headless.calculator import Calculator, evaluate, recalculate
from xlslope.hosts.headless.recalculation import Failure, Recalculation

__all__ = ["Calculator", "Failure", "Recalculation", "evaluate", "recalculate"]
