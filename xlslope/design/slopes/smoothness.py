"""Which sections need more pilot samples than a layered Mohr-Coulomb slope does."""

from xlslope.stability.section import Section


def is_smooth(section: Section) -> bool:
    """Capacities that take turns to govern, envelopes and stages bend FS, and zones and bedding hide slides."""
    forces = section.supports or section.line_loads
    water = section.drawdown or section.water_lines or section.pore_pressures
    zones = section.regions or section.base or section.settings.composite
    return not (forces or water or zones) and all(soil.is_plain for soil in section.soils)
