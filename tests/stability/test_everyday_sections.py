import pytest
from everyday_checks import BOUNDS, measures
from everyday_sections import KINDS, everyday_section, kind_of

# Two roots in close contest, a hook at the toe, or a spread at its limit.
DELICATE = [88, 143, 158, 240, 278, 321]


@pytest.mark.parametrize(
    "seed", [*range(3 * len(KINDS)), *DELICATE], ids=lambda seed: f"{seed}-{kind_of(seed).__name__}"
)
def test_everyday_section(seed):
    found = measures(everyday_section(seed))
    assert {name: value for name, value in found.items() if value > BOUNDS[name]} == {}
