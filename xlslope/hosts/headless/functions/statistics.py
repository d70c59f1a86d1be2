"""The spread of a sample, and its order statistics. A range is sorted once, however many formulas rank in it."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import partial
from statistics import fmean, geometric_mean
from typing import Any

from xlslope.cells.values import Rows
from xlslope.hosts.headless.functions.conversions import block_numbers, fifteen_digits, numbers, to_number
from xlslope.hosts.headless.functions.declaration import SKIPPED, Block, CellError, Skipped, built_in

Sample = Block | Skipped


def deviations(values: Sequence[float]) -> tuple[float, list[float]]:
    """The mean, and each value less the mean: exactly 0 where all are equal."""
    mean = values[0] + math.fsum(value - values[0] for value in values) / len(values)
    return mean, [value - mean for value in values]


def _squares(samples: Sequence[Sample], every_value: bool = False) -> tuple[int, float]:
    """The count, and the sum of squares about the mean."""
    memo = samples[0].memo if len(samples) == 1 and isinstance(samples[0], Block) else {}
    if (key := ("squares", every_value)) not in memo:
        values = numbers(samples, every_value=every_value)
        memo[key] = len(values), math.fsum(each * each for each in deviations(values)[1]) if values else 0.0
    return memo[key]


def _spread(lost: int, is_root: bool, every_value: bool, *samples: Sample) -> float:
    count, squares = _squares(samples, every_value)
    if count <= lost:
        raise CellError("#DIV/0!", "there are too few numbers")
    return math.sqrt(squares / (count - lost)) if is_root else squares / (count - lost)


for _stem, _is_root in (("VAR", False), ("STDEV", True)):
    built_in(f"{_stem} {_stem}.S", "r|r", 1)(partial(_spread, 1, _is_root, False))
    built_in(f"{_stem}P {_stem}.P", "r|r", 1)(partial(_spread, 0, _is_root, False))
    built_in(f"{_stem}A", "r|r", 1)(partial(_spread, 1, _is_root, True))
    built_in(f"{_stem}PA", "r|r", 1)(partial(_spread, 0, _is_root, True))


def _some(samples: Sequence[Sample]) -> list[float]:
    if not (values := numbers(samples)):
        raise CellError("#NUM!", "there are no numbers")
    return values


def _positive(samples: Sequence[Sample]) -> list[float]:
    if min(values := _some(samples)) <= 0:
        raise CellError("#NUM!", "every number must be above 0")
    return values


def _standard_moment(samples: Sequence[Sample], power: int, least: int) -> tuple[int, float]:
    """The count, and the mean power of the deviations over the population's standard deviation."""
    count, squares = _squares(samples)
    if count < least or not squares:
        raise CellError("#DIV/0!", "there are too few numbers, or they do not vary")
    sd = math.sqrt(squares / count)
    return count, fmean((each / sd) ** power for each in deviations(numbers(samples))[1])


@built_in("SKEW", "r|r", 1)
def _skew(*samples: Sample) -> float:
    n, moment = _standard_moment(samples, 3, 3)
    return moment * math.sqrt(n * (n - 1)) / (n - 2)


@built_in("KURT", "r|r", 1)
def _kurtosis(*samples: Sample) -> float:
    n, moment = _standard_moment(samples, 4, 4)
    return (n - 1) * ((n + 1) * moment - 3 * (n - 1)) / ((n - 2) * (n - 3))


@built_in("Z.TEST ZTEST", "rn|n")
def _z_test(sample: Sample, expected: Any, sd: Any = SKIPPED) -> float:
    if not (values := numbers([sample])):
        raise CellError("#N/A", "there are no numbers")
    if sd is not SKIPPED and sd <= 0:
        raise CellError("#NUM!", "the standard deviation must be above 0")
    if not (sd := _spread(1, True, False, sample) if sd is SKIPPED else sd):
        raise CellError("#DIV/0!", "the numbers do not vary")
    return math.erfc((fmean(values) - to_number(expected)) / sd * math.sqrt(len(values) / 2)) / 2


built_in("SKEW.P", "r|r", 1)(lambda *samples: _standard_moment(samples, 3, 3)[1])
built_in("AVEDEV", "r|r", 1)(lambda *samples: fmean(map(abs, deviations(_some(samples))[1])))
built_in("DEVSQ", "r|r", 1)(lambda *samples: math.fsum(each * each for each in deviations(_some(samples))[1]))
built_in("GEOMEAN", "r|r", 1)(lambda *samples: geometric_mean(_positive(samples)))
built_in("HARMEAN", "r|r", 1)(lambda *samples: 1 / fmean(1 / each for each in _positive(samples)))


def _ordered(*samples: Sample, if_empty: str = "#NUM!") -> list[float]:
    memo = samples[0].memo if len(samples) == 1 and isinstance(samples[0], Block) else {}
    if "ascending" not in memo:
        memo["ascending"] = sorted(numbers(samples))
    if not memo["ascending"]:
        raise CellError(if_empty, "there are no numbers")
    return memo["ascending"]


def _at(ordered: list[float], position: float) -> float:
    """Interpolates at a position that counts from 0."""
    if abs(position - round(position)) < 1e-15 * len(ordered):
        position = round(position)
    if not 0 <= position <= len(ordered) - 1:
        raise CellError("#NUM!", f"there is no such value among {len(ordered)} numbers")
    index, fraction = int(position), position % 1
    return ordered[index] + fraction * (ordered[index + 1] - ordered[index]) if fraction else ordered[index]


@built_in("MEDIAN", "r|r", 1)
def _median(*samples: Sample) -> float:
    ordered = _ordered(*samples)
    return (ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2


@built_in("SMALL", "rn")
def _small(sample: Sample, k: Any) -> float:
    ordered, k = _ordered(sample), fifteen_digits(to_number(k))
    return _at(ordered, math.floor(k) - 1 if k <= len(ordered) else -1)


@built_in("LARGE", "rn")
def _large(sample: Sample, k: Any) -> float:
    ordered, k = _ordered(sample), fifteen_digits(to_number(k))
    return _at(ordered, len(ordered) - math.ceil(k) if k >= 1 else -1)


@built_in("PERCENTILE PERCENTILE.INC", "rn")
def _percentile(sample: Sample, fraction: Any) -> float:
    ordered, fraction = _ordered(sample), to_number(fraction)
    return _at(ordered, fraction * (len(ordered) - 1) if 0 <= fraction <= 1 else -1)


@built_in("PERCENTILE.EXC", "rn")
def _percentile_exclusive(sample: Sample, fraction: Any) -> float:
    ordered = _ordered(sample)
    return _at(ordered, min(max(to_number(fraction), 0), 1) * (len(ordered) + 1) - 1)


built_in("QUARTILE QUARTILE.INC", "rn")(lambda sample, k: _percentile(sample, to_number(k) // 1 / 4))
built_in("QUARTILE.EXC", "rn")(lambda sample, k: _percentile_exclusive(sample, to_number(k) // 1 / 4))


def _percent_rank(is_exclusive: bool, sample: Sample, value: Any, digits: Any = 3.0) -> float:
    ordered, value = _ordered(sample, if_empty="#N/A"), to_number(value)
    if (digits := 3 if digits is SKIPPED else min(int(digits), 15)) < 1:
        raise CellError("#NUM!", "the significance is less than 1")
    if not ordered[0] <= value <= ordered[-1]:
        raise CellError("#N/A", "the value is outside the numbers' range")
    if len(ordered) == 1:
        return 1.0
    above = bisect_left(ordered, value)
    short = (ordered[above] - value) / (ordered[above] - ordered[above - 1]) if ordered[above] > value else 0
    rank = (above - short + 1) / (len(ordered) + 1) if is_exclusive else (above - short) / (len(ordered) - 1)
    return math.floor(fifteen_digits(rank * 10**digits)) / 10**digits


built_in("PERCENTRANK PERCENTRANK.INC", "rn|n")(partial(_percent_rank, False))
built_in("PERCENTRANK.EXC", "rn|n")(partial(_percent_rank, True))


def _rank(is_average: bool, value: Any, sample: Sample, ascending: Any = 0.0) -> float:
    if isinstance(sample, Skipped):
        raise CellError("#VALUE!", "RANK needs a range")
    if (ordered := sample.memo.get("ranked")) is None:
        # Errors among the cells are passed over.
        ordered = sample.memo["ranked"] = sorted(each for row in sample.rows for each in row if type(each) is float)
    first, last = bisect_left(ordered, to_number(value)), bisect_right(ordered, to_number(value))
    if first == last:
        raise CellError("#N/A", "the number is not in the range")
    return 1.0 + (first if to_number(ascending) else len(ordered) - last) + is_average * (last - first - 1) / 2


built_in("RANK RANK.EQ", "nr|n")(partial(_rank, False))
built_in("RANK.AVG", "nr|n")(partial(_rank, True))


@built_in("MODE.MULT", "a|a", 1)
def _modes(*samples: Sample) -> Rows:
    """In the order in which they first appear."""
    for sample in samples:
        if isinstance(sample, Block) and sample.height * sample.width == 1 and not block_numbers(sample):
            raise CellError("#VALUE!", "an argument is no number")
    counts = Counter(numbers(samples))
    if (most := max(counts.values(), default=0)) < 2:
        raise CellError("#N/A", "no number is repeated")
    return [[value] for value, count in counts.items() if count == most]


built_in("MODE MODE.SNGL", "a|a", 1)(lambda *samples: _modes(*samples)[0][0])


@built_in("FREQUENCY", "aa")
def _frequency(sample: Sample, bins: Sample) -> Rows:
    """The counts stand in the order of the bins. Of equal bins, the first has them all."""
    values, limits = sorted(numbers([sample])), numbers([bins]) or [0.0]
    counts, counted = {}, 0
    for limit in sorted(set(limits)):
        counts[limit] = bisect_right(values, limit) - counted
        counted += counts[limit]
    return [*([float(counts.pop(limit, 0))] for limit in limits), [float(len(values) - counted)]]
