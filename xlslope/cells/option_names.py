"""The names of options. They are read apart from any slope, so a unit in one could not be checked."""

from xlslope.cells import values
from xlslope.cells.units import bracketed, scan
from xlslope.cells.values import Cell, Words
from xlslope.errors import InputError

SECONDS = ("s", "sec", "secs", "second", "seconds")


class OptionNames(Words):
    def __call__(self, cell: Cell) -> str:
        name, remark = super().__call__(cell), bracketed(values.text(cell))
        if name == "time_limit":
            if remark and values.key(remark) not in SECONDS:
                raise InputError(f"time_limit is in seconds, not {remark.strip('()[]')}")
        elif any(scan(remark)):
            raise InputError(f"nothing is converted, so write {name} without {remark}, in the units of the slope")
        return name
