"""The points of a limit state nearest to the origin of standard normal space.

A gradient method finds one. Probes round the origin then look for failure that it does not explain, and a search
over rays, which needs no gradient, takes over at kinks and jumps. Points are columns.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from xlslope.errors import AnalysisError
from xlslope.limits import check_time
from xlslope.reliability.distributions import Array

Margin = Callable[[Array], Array]
FARTHEST = 37.0  # Φ(−β) underflows beyond this
DIFFERENCE = 1e-4
SAME_DIRECTION = 0.98
# Together enough for a failure mode at each end of every variable.
THOROUGH_STARTS, MOST_ROUNDS = 24, 18
WIDE_RADII = np.array([0.5, 1, 2, 3, 4.5, 6, 8, 12, 20, FARTHEST])


@dataclass(frozen=True)
class DesignPoint:
    """β is negative when the origin fails. `towards_failure` is a unit vector, so the point is β times it."""

    beta: float
    towards_failure: Array

    @property
    def u(self) -> Array:
        return self.beta * self.towards_failure


@lru_cache(maxsize=16)
def _stencil(dimension: int) -> Array:
    return DIFFERENCE * np.hstack((np.zeros((dimension, 1)), np.eye(dimension), -np.eye(dimension)))


@lru_cache(maxsize=16)
def _directions(dimension: int, thorough: bool) -> Array:
    count = min(12 * dimension, 400) * (8 if thorough else 1) if dimension > 1 else 0
    scattered = np.random.default_rng(0).standard_normal((dimension, count))
    return np.hstack((np.eye(dimension), -np.eye(dimension), _unit(scattered)))


def _unit(points: Array) -> Array:
    return points / np.sqrt((points * points).sum(axis=0))


def _linearise(margin: Margin, u: Array) -> tuple[float, Array]:
    values = margin(u[:, None] + _stencil(len(u)))
    return float(values[0]), (values[1 : len(u) + 1] - values[len(u) + 1 :]) * (0.5 / DIFFERENCE)


def _descend(margin: Margin, u: Array, g: float, gradient: Array, known: Sequence[Array]) -> Array | None:
    """Rackwitz and Fiessler's iteration with a line search. Gives the known point if it is heading for one."""
    previous: tuple[Array, Array] | None = None
    for _ in range(60):
        check_time()
        square = float(gradient @ gradient)
        if not 0 < square < math.inf or not math.isfinite(g):
            return None
        target = gradient * ((float(gradient @ u) - g) / square)
        move, norm, reach = target - u, math.sqrt(square), math.sqrt(target @ target)
        length = math.sqrt(move @ move)
        if length < 5e-4 and abs(g) < 1e-5 * norm:
            return target if gradient @ target <= 0 else None
        for point in known:
            if (gap := target - point) @ gap < 0.04 * (point @ point):
                return point
        penalty, share = 2 * max(reach, math.sqrt(u @ u), 1e-3) / norm, min(1.0, 5 / length)
        if previous is not None and length < 0.3 * reach:
            # On a curved surface the iteration creeps or swings; a secant step cancels that.
            change = move - previous[1]
            secant = move - (u - previous[0] + change) * (float(move @ change) / max(float(change @ change), 1e-300))
            if secant @ move > 0 and secant @ secant < 25 * length**2:
                move = secant
        previous, merit = (u, target - u), 0.5 * float(u @ u) + penalty * abs(g)
        for attempt in range(8):
            trial = u + share * move
            g, gradient = _linearise(margin, trial)
            if 0.5 * float(trial @ trial) + penalty * abs(g) < merit + 0.1 * length**2 * (
                attempt == 0 and length < 0.1
            ):
                break
            share, move = 0.4 * share, previous[1]
        else:
            return None
        u = trial
        if u @ u > FARTHEST**2:
            return None
    return None


def _crossings(margin: Margin, directions: Array, near: float, far: float, steps: int) -> Array:
    """Where each ray fails, by bisection; infinite if it is safe at `far`."""
    low, high = np.full(directions.shape[1], near), np.full(directions.shape[1], far)
    reaches = margin(directions * far) <= 0
    for _ in range(steps):
        middle = 0.5 * (low + high)
        fails = margin(directions * middle) <= 0
        low, high = np.where(fails, low, middle), np.where(fails, middle, high)
    return np.where(reaches, high, np.inf)


def _search_rays(margin: Margin, failing: Array, known: Sequence[Array]) -> Array | None:
    """Minimise the distance to failure over directions, by adapting a cloud of rays."""
    dimension, rng = len(failing), np.random.default_rng(0)
    best = _unit(failing)
    radius = float(_crossings(margin, best[:, None], 0.0, math.sqrt(failing @ failing) * (1 + 1e-9), 45)[0])
    if dimension == 1 or not math.isfinite(radius):
        return best * radius if math.isfinite(radius) else None
    count = min(40 + 20 * dimension, 600)
    centre, shape, idle = best, 0.25 * np.eye(dimension), 0
    for _ in range(400):
        check_time()
        spread = math.sqrt((shape * shape).sum())
        for point in known:
            if radius * radius > point @ point and best @ _unit(point) > SAME_DIRECTION:
                return point
        if spread < 1e-4 or idle > 25:
            return best * _crossings(margin, best[:, None], 0.0, radius * (1 + 1e-9), 45)[0]
        rays = _unit(centre[:, None] + shape @ rng.standard_normal((dimension, count)))
        radii = _crossings(margin, rays, radius * max(1 - 2 * spread, 0), radius * (1 + spread), 11)
        elite = np.argsort(radii)[: min(count // 5, int(np.isfinite(radii).sum()))]
        idle = 0 if len(elite) and radii[elite[0]] < radius * (1 - 2e-6) else idle + 1
        if len(elite) and radii[elite[0]] < radius:
            best, radius = rays[:, elite[0]], float(radii[elite[0]])
        if len(elite) < 3:
            centre, shape = best, 0.6 * shape
            continue
        # Scatter about the old centre keeps the cloud long in the direction it is travelling.
        offsets = rays[:, elite] - centre[:, None]
        values, vectors = np.linalg.eigh(0.6 * offsets @ offsets.T / len(elite) + 0.4 * shape @ shape.T)
        centre, shape = _unit(rays[:, elite].mean(axis=1)), vectors * np.sqrt(np.maximum(values, 0))
    return None


def _unexplained(margin: Margin, found: list[Array], dimension: int, thorough: bool) -> list[Array]:
    """Failing probes on the near side of every known point's tangent plane, nearest first, in varied directions."""
    directions = _directions(dimension, thorough)
    if found:
        beta = math.sqrt(found[0] @ found[0])
        radii = np.minimum([0.998 * beta, 1.2 * beta + 0.3, 1.6 * beta + 1, 2.2 * beta + 2], FARTHEST)
        spreads = np.resize((0.1, 0.25, 0.5), directions.shape[1])
        around = _unit(found[0][:, None] + beta * spreads * directions) * radii[0]
        probes = np.hstack((around, *(directions * radius for radius in radii)))
    else:
        probes = np.hstack([directions * radius for radius in WIDE_RADII])
    probes = probes[:, margin(probes) < 0]
    for point in found:
        probes = probes[:, point @ probes < (point @ point) * 0.9985]
    starts: list[Array] = []
    while probes.size and len(starts) < (THOROUGH_STARTS if thorough else 4):
        starts.append(probes[:, 0])
        probes = probes[:, _unit(starts[-1]) @ _unit(probes) < 0.8]
    return starts


def _merged(points: list[Array]) -> list[Array]:
    kept: list[Array] = []
    for point in sorted(points, key=lambda point: float(point @ point)):
        if not kept or (_unit(point) @ _unit(np.array(kept).T)).max() < SAME_DIRECTION:
            kept.append(point)
    return kept


def _explore(margin: Margin, found: list[Array], starts: list[Array]) -> list[Array]:
    for start in starts:
        g, gradient = _linearise(margin, start)
        point = _descend(margin, start, g, gradient, found)
        if point is None and g < 0 and found:
            start = start * min(_crossings(margin, start[:, None], 0.0, 1.0, 6)[0], 1.0)
        nearest = min((float(known @ known) for known in [*found, *([] if point is None else [point])]), default=None)
        if g < 0 and (nearest is None or start @ start < nearest * (1.7 if point is None else 1.0)):
            # Failure lies here, and the gradient led nowhere or further out: a kink or a jump.
            point = _search_rays(margin, start, found)
        if point is not None and not any(point is known for known in found):
            found = _merged([*found, point])
    return found


def find_design_points(
    margin: Margin, dimension: int, starts: Sequence[Array] = (), thorough: bool = False, probes: bool = True
) -> list[DesignPoint]:
    """Nearest first. `starts` are guesses at competing points; `probes` look for others, the harder if `thorough`."""
    if dimension == 0:
        raise AnalysisError("no variable varies, so β is unbounded. Give at least one an sd or a cov")
    with np.errstate(all="ignore"):
        origin = np.zeros(dimension)
        g, gradient = _linearise(margin, origin)
        if not math.isfinite(g):
            raise AnalysisError("the limit state has no value at the variables' medians")
        slope = math.sqrt(gradient @ gradient)
        if abs(g) <= 1e-12 * slope and slope > 0:
            return [DesignPoint(0.0, -gradient / slope)]
        sign = -1.0 if g < 0 else 1.0
        safe_origin: Margin = margin if sign > 0 else lambda u: -margin(u)
        first = _descend(safe_origin, origin, sign * g, sign * gradient, [])
        found = _explore(safe_origin, [] if first is None else [first], list(starts))
        for _ in range(MOST_ROUNDS if probes or not found else 0):
            nearest, known = found[0] if found else None, len(found)
            found = _explore(safe_origin, found, _unexplained(safe_origin, found, dimension, thorough))
            settled = nearest is not None and found[0] @ found[0] > 0.999 * (nearest @ nearest)
            if not found or (settled and len(found) < known + THOROUGH_STARTS // 2):
                break
    if not found or not found[0].any():
        state = "safe" if sign > 0 else "failed"
        raise AnalysisError(
            f"FORM does not converge: the limit state is {state} at every point tried, out to β = {FARTHEST:g}. "
            "It may be so for all values of the variables, or not depend on them"
        )
    return [DesignPoint(sign * math.sqrt(point @ point), sign * _unit(point)) for point in found]
