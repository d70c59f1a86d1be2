"""Seeded random sections, their mirror images, and a brute-force search to hold the real one against."""

from dataclasses import replace

import numpy as np

from xlslope.stability.compiled.model import Model
from xlslope.stability.kernels import layout as L
from xlslope.stability.searches.circle_search import CircleSearch, on_side
from xlslope.stability.section import Load, Reinforcement, Section, Settings, Soil
from xlslope.stability.transform import moved


def random_ground(rng):
    x, y = rng.uniform(8, 25), 0.0
    points = [(0.0, rng.choice([0.0, rng.uniform(-1, 1)])), (x, y)]
    for _ in range(rng.integers(1, 4)):
        rise = rng.uniform(1.5, 9)
        x, y = x + rise * rng.choice([0.0, rng.uniform(0.4, 3), rng.uniform(1, 3), rng.uniform(1, 3)]), y + rise
        points.append((x, y))
        x += rng.uniform(1.5, 10)
        points.append((x, y))
    if rng.random() < 0.3:
        x, y = x + y * rng.uniform(0.8, 2), y * rng.uniform(0, 0.5)
        points.append((x, y))
    return (*points, (x + rng.uniform(10, 25), y))


def random_section(seed, extras=False):
    """Benches, vertical steps, dipping layers, thin weak seams, water and loads; `extras` adds all the rest."""
    rng = np.random.default_rng(seed)
    ground = random_ground(rng)
    width, height = ground[-1][0], max(y for _, y in ground)

    def soil(name, top=(), weak=False):
        if weak:
            return Soil(name, 18, rng.uniform(1, 6), rng.uniform(6, 16), top=top)
        if rng.random() < 0.25:
            return Soil(name, rng.uniform(16, 21), rng.uniform(20, 70), 0, top=top)
        return Soil(name, rng.uniform(16, 21), rng.uniform(3, 30), rng.uniform(15, 38), top=top)

    soils = [soil("top")]
    for number, level in enumerate(sorted(rng.uniform(-4, 0.9 * height, rng.integers(1, 4)), reverse=True)):
        wobble = rng.choice([0.0, 2.5]) * rng.uniform(-1, 1, 3)
        line = [(x, level + dy) for x, dy in zip((0, width * rng.uniform(0.3, 0.7), width), wobble, strict=True)]
        if rng.random() < 0.4:
            soils.append(soil(f"seam {number}", tuple(line), weak=True))
            thickness = rng.choice([0.05, 0.2, 0.6])
            line = [(x, y - thickness) for x, y in line]
        soils.append(soil(f"soil {number}", tuple(line)))
    water, loads, layers = (), [], []
    if rng.random() < 0.4:
        share, low = rng.uniform(0.2, 0.8), rng.uniform(0, 2)
        water = tuple((x, min(y, share * y) - low) for x, y in ground)
    if rng.random() < 0.4:
        start = rng.uniform(0.3, 0.8) * width
        loads.append(Load("load", start, start + rng.uniform(2, 12), rng.uniform(5, 60)))
    settings = Settings(base=-rng.uniform(4, 10))
    if extras:
        crack = rng.choice([0, 0, 1.0])
        settings = replace(settings, kh=rng.choice([0, 0.15]), crack_depth=crack, min_depth=rng.choice([0, 1.5]))
        if rng.random() < 0.5:
            (x1, y1), (x2, y2) = ground[1:3]
            length, ci = rng.uniform(3, 9), rng.choice([None, 0.8])
            for share in (0.15, 0.4, 0.65, 0.9):
                x = x1 + share * (x2 - x1)
                layers.append(Reinforcement("grid", y1 + share * (y2 - y1), x, x + length, 30, ci))
    return Section(ground, soils, water, loads, layers, settings)


def transformed(section, sign=1, dx=0.0, dy=0.0, scale=1.0):
    """The same slope mirrored or moved. A plain one can also be enlarged, with its stresses."""
    new = moved(section, lambda x: sign * scale * x + dx, lambda y: scale * y + dy, sign < 0)
    if scale == 1:
        return new
    old = new.settings
    return replace(
        new,
        soils=[replace(soil, c=soil.c * scale) for soil in new.soils],
        loads=[replace(load, q=load.q * scale) for load in new.loads],
        reinforcement=[replace(layer, T=layer.T * scale**2) for layer in new.reinforcement],
        settings=replace(old, crack_depth=old.crack_depth * scale, min_depth=old.min_depth and old.min_depth * scale),
    )


def brute_force(section, stations=90, bulges=20, method=L.BISHOP):
    """The least FS over an even grid of circles, and those that touch each layer, with no optimiser."""
    model = Model(section)
    search = CircleSearch(model, method)
    search.coarse = search.slices
    places = np.union1d(np.linspace(0, model.distance[-1], stations), model.distance)
    touching = search.depths[search.depths[:, 1] > 0]
    depths = np.vstack((np.column_stack((np.linspace(0, 1, bulges), np.zeros(bulges))), touching))
    return min(search.scan(model.properties, on_side(places, side), side, depths).min() for side in (0, 1))
