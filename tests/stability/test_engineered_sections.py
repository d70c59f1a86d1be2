import pytest
from engineered_sections import FIRST_SEED, KINDS, kind_of, section_of
from everyday_checks import BOUNDS, measures

# The first line loads are beyond a bound, as udf_docs/verification.md says. The last seed's bedding dips.
SEEDS = [*(seed for seed in range(FIRST_SEED, FIRST_SEED + len(KINDS)) if seed != 100_013), 100_028, 100_072]


@pytest.mark.parametrize("seed", SEEDS, ids=lambda seed: f"{seed}-{kind_of(seed).__name__}")
def test_engineered_section(seed):
    found = measures(section_of(seed))
    assert {name: value for name, value in found.items() if value > BOUNDS[name]} == {}
