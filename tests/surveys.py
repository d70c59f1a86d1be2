"""Slope blocks of the size that a survey gives, as CSV text."""

import csv
import io
from math import sin

LEVELS = (
    "20.00 20.05 19.96 19.99 20.05 19.97 19.97 20.05 20.49 21.46 22.55 23.50 24.45 25.54 26.51 27.45 28.03 28.03 27.95 "
    "28.01 28.04 27.95 28.00 28.05 27.96 27.99 28.05 27.97"
)
SHORT = (
    "Ground\nx,y\n"
    + "".join(f"{2 * number},{level}\n" for number, level in enumerate(LEVELS.split()))
    + "Soils\nname,gamma,c,phi\nfill,20,5,32\nclay,17,38,0\nLayers\nsoil,x,y\nclay,,19\n"
)


def full_size():
    """A 15 m slope with 501 ground points, 30 soils, 1,015 layer points, 60 grids and 101 water points."""
    rows = [["Ground"], ["x", "y"]]
    rows += [[n / 5, round(min(max(n / 10 - 15, 0), 15) + 0.03 * sin(n), 3)] for n in range(501)]
    rows += [["Soils"], ["name", "gamma", "c", "phi"]]
    rows += [[f"unit {n}", 18 + n % 3, 8 + n % 4, 27 + n % 5] for n in range(1, 31)]
    rows += [["Layers"], ["soil", "x", "y"]]
    for n in range(2, 31):
        rows += [[f"unit {n}", 3 * k, round(15.5 - 0.75 * n + 0.2 * sin(k / 3 + n / 9), 3)] for k in range(35)]
    rows += [["Water"], ["x", "y"], *([n, round(0.06 * n - 3, 2)] for n in range(101))]
    rows += [["Loads"], ["name", "x1", "x2", "q"], ["stack", 62, 70, 10]]
    rows += [["Reinforcement"], ["name", "y", "x1", "x2", "T"]]
    rows += [["grid", (14.5 + n) / 5, (179 + 2 * n) / 5, (240 + 2 * n) / 5, 4] for n in range(1, 61)]
    rows += [["Settings"], ["name", "value"], ["base", -9]]
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()
