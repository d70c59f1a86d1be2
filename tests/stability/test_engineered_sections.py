import pytest
from engineered_sections import FIRST_SEED, KINDS, kind_of, section_of
from everyday_checks import BOUNDS, measures

# Bedding that dips, which a mirror must turn.
DELICATE = [100_072]


@pytest.mark.parametrize(
    "seed",
    [*range(FIRST_SEED, FIRST_SEED + len(KINDS)), *DELICATE],
    ids=lambda seed: f"{seed}-{kind_of(seed).__name__}",
)
def test_engineered_section(seed):
    found = measures(section_of(seed))
    assert {name: value for name, value in found.items() if value > BOUNDS[name]} == {}
