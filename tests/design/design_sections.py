"""Sections that several of the design tests share."""

from published import random_variables

LINER_TOP = [(0, 0), (20, 0), (57, 0.74), (118.98, 21.4), (151, 21.4)]
LANDFILL = [
    *[["Ground"], ["x", "y"], [0, 0], [20, 0], [94.9, 21.4], [151, 21.4], ["Soils"], ["name", "gamma", "c", "phi"]],
    *[["waste", 10.9, 5.4, 28.8], ["liner", 18, 0, 9.9], ["subgrade", 20, 26.6, 33.4], ["Layers"], ["soil", "x", "y"]],
    *(["liner", x, y] for x, y in LINER_TOP),
    *(["subgrade", x, y - 0.5] for x, y in LINER_TOP),
    *[["Settings"], ["name", "value"], ["base", -10]],
]

RIVER_BANK = [
    *[["Ground"], ["x", "y"], [0, 0], [29, 0], [44.8, 7.9], [81, 7.9], ["Soils"], ["name", "gamma", "c", "phi"]],
    *[["silt", 18.1, 10.4, 25.7], ["clay", 18.2, 43.5, 0], ["Layers"], ["soil", "x", "y"], ["clay", None, -1.1]],
    *[["Water"], ["x", "y"], [0, 3.5], [36, 3.5], [81, 3.8], ["Settings"], ["name", "value"], ["base", -5.1]],
    *[["Loads"], ["name", "x1", "x2", "q", "type"], ["road", 46.8, 56.8, 30, "live"]],
]
RIVER_BANK_VARIABLES = random_variables(
    ["silt.c", "LN", None, 0.3], ["silt.phi", "LN", None, 0.08], ["clay.c", "LN", None, 0.25],
    ["silt.gamma", "N", None, 0.05], ["road.q", "LN", None, 0.25],
)  # fmt: skip
