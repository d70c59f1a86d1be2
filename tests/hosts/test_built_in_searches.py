"""The indexed lookups and criteria against plain loops, and rounding against exact decimals, on random values."""

import operator
import random
from decimal import ROUND_HALF_UP, Decimal

import pytest

from xlslope.hosts.headless.functions import find
from xlslope.hosts.headless.functions.conversions import compare, to_number, to_text
from xlslope.hosts.headless.functions.declaration import Block, CellError

SIGNS = {"=": operator.eq, "<": operator.lt, ">=": operator.ge}


def column(values, height=None):
    return Block([[value] for value in values], height or len(values), 1, is_reference=True)


def answer(name, *arguments):
    try:
        return find(name).run(*arguments)
    except CellError as problem:
        return problem.error


def test_a_sorted_lookup_steps_over_blanks_and_text():
    rng = random.Random(1)
    for _ in range(300):
        numbers = sorted(map(float, rng.sample(range(40), rng.randrange(12))))
        values = [cell for number in numbers for cell in (*rng.choices([None, "n/a"], k=rng.randrange(3)), number)]
        block = column(values, rng.choice([len(values) + 1, 2**20]))
        for sought in map(float, rng.sample(range(-1, 41), 6)):
            below = [place for place, value in enumerate(values, 1) if type(value) is float and value <= sought]
            assert answer("MATCH", sought, block) == max(below, default="#N/A")
            assert answer("XMATCH", sought, block, -1.0) == max(below, default="#N/A")
            assert answer("MATCH", sought, block, 0.0) == (values.index(sought) + 1 if sought in values else "#N/A")


def test_criteria_agree_with_a_loop_before_and_after_their_index_is_built():
    rng = random.Random(2)
    for _ in range(60):
        soils = rng.choices(["clay", "CLAY", "sand", None, 1.0, True], k=20)
        depths = [float(rng.randrange(5)) for _ in soils]
        weights = [float(rng.randrange(100)) for _ in soils]
        blocks = [column(values, 1000) for values in (weights, soils, depths)]
        for _ in range(8):
            soil, sign, depth = rng.choice(["Clay", "sand", 1.0, True]), rng.choice(list(SIGNS)), rng.randrange(5)
            kept = [
                weight
                for weight, name, level in zip(weights, soils, depths, strict=True)
                if str(name).lower() == str(soil).lower() and SIGNS[sign](level, depth)
            ]
            tests = (blocks[1], soil, blocks[2], f"{sign}{depth}")
            assert (answer("SUMIFS", blocks[0], *tests), answer("COUNTIFS", *tests)) == (sum(kept), len(kept))
        assert answer("COUNTIF", blocks[1], "<>sand") == 1000 - soils.count("sand")


def test_a_typed_decimal_rounds_as_it_reads():
    rng = random.Random(3)
    for _ in range(2000):
        places = rng.randrange(6)
        typed = Decimal(rng.randrange(-(10**6), 10**6) * 5).scaleb(-places - 1)
        step = Decimal(1).scaleb(-places)
        assert answer("ROUND", float(typed), float(places)) == float(typed.quantize(step, ROUND_HALF_UP))
        assert answer("FLOOR", float(typed), float(step / 2)) == float(typed)
        assert answer("CEILING", float(typed), float(step / 2)) == float(typed)


def test_a_number_survives_being_text():
    rng = random.Random(4)
    for _ in range(1000):
        number = rng.uniform(-1, 1) * 10 ** rng.randrange(-30, 30)
        assert compare(to_number(to_text(number)), number) == 0


@pytest.mark.parametrize("text", ["", "nan", "inf", "1_000", "1e999", "1,5", "--1", "(5", "13/13/2020", "٥", "5 kPa"])
def test_text_that_is_no_number(text):
    with pytest.raises(CellError, match="is not a number"):
        to_number(text)
