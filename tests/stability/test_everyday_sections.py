import pytest
from everyday_checks import BOUNDS, measures
from everyday_sections import KINDS, everyday_section, kind_of


@pytest.mark.parametrize("seed", range(3 * len(KINDS)), ids=lambda seed: f"{seed}-{kind_of(seed).__name__}")
def test_everyday_section(seed):
    found = measures(everyday_section(seed))
    assert {name: value for name, value in found.items() if value > BOUNDS[name]} == {}
