"""What acts on a slope from outside: loads, reinforcement and supports."""

import math
from dataclasses import dataclass

from xlslope.errors import InputError, require_range, unknown

SUPPORT_TYPES = ("nail", "anchor", "pile")
DIRECTIONS = ("axial", "tangent", "perpendicular")
APPLICATIONS = ("passive", "active")
_OF_TENDONS, _OF_PILES = ("tensile", "plate", "bond", "bond_length"), ("shear", "diameter")


@dataclass(frozen=True)
class Load:
    """A vertical pressure on the ground, `q` at `x1` and `q2` at `x2`."""

    name: str
    x1: float
    x2: float
    q: float
    q2: float | None = None
    live: bool = False

    def __post_init__(self) -> None:
        require_range("the width x2 - x1", abs(self.x2 - self.x1), above=0)
        require_range("q", self.q, at_least=0)
        require_range("q2", self.end_pressure, at_least=0)

    @property
    def end_pressure(self) -> float:
        return self.q if self.q2 is None else self.q2

    @property
    def magnitude(self) -> float:
        """The pressure that stands for the load when it is scaled: q, or q2 for a ramp that starts at 0."""
        return self.q or self.end_pressure


@dataclass(frozen=True)
class LineLoad:
    """A force per unit width on the ground. `angle` is its direction from +x, anticlockwise."""

    name: str
    x: float
    P: float
    angle: float = -90.0
    live: bool = False

    def __post_init__(self) -> None:
        require_range("x", self.x)
        require_range("P", self.P, at_least=0)
        require_range("angle", self.angle, at_least=-360, at_most=360)


@dataclass(frozen=True)
class Reinforcement:
    """A horizontal layer of strength `T` per unit width. With `ci`, pullout limits its force."""

    name: str
    y: float
    x1: float
    x2: float
    T: float
    ci: float | None = None

    def __post_init__(self) -> None:
        require_range("y", self.y)
        require_range("the length x2 - x1", abs(self.x2 - self.x1), above=0)
        require_range("T", self.T, at_least=0)
        if self.ci is not None:
            require_range("ci", self.ci, above=0, at_most=2)


@dataclass(frozen=True)
class Support:
    """A row of nails, anchors or piles, from the head (x1, y1) to the far end. Capacities are those of one member.

    A blank capacity sets no limit. A blank `direction` or `application` becomes the usual one of the type.
    """

    name: str
    type: str
    x1: float
    y1: float
    x2: float
    y2: float
    spacing: float
    tensile: float | None = None
    plate: float | None = None
    bond: float | None = None
    bond_length: float | None = None
    shear: float | None = None
    diameter: float | None = None
    direction: str = ""
    application: str = ""

    def __post_init__(self) -> None:
        usual = {"direction": "perpendicular" if self.type == "pile" else "axial"}
        usual["application"] = "active" if self.type == "anchor" else "passive"
        for name, choices in (("type", SUPPORT_TYPES), ("direction", DIRECTIONS), ("application", APPLICATIONS)):
            object.__setattr__(self, name, word := getattr(self, name) or usual.get(name, ""))
            if word not in choices:
                raise unknown(name, word, choices)
        require_range("the length", self.length, above=0)
        require_range("spacing", self.spacing, above=0)
        self._check_capacities()
        if self.type == "pile" and self.y2 > self.y1:
            ends = {"x1": self.x2, "y1": self.y2, "x2": self.x1, "y2": self.y1}
            for name, value in ends.items():
                object.__setattr__(self, name, value)

    @property
    def length(self) -> float:
        return math.hypot(self.x2 - self.x1, self.y2 - self.y1)

    @property
    def capacities(self) -> tuple[str, ...]:
        """The columns that its type uses."""
        return _OF_PILES if self.type == "pile" else _OF_TENDONS

    def _check_capacities(self) -> None:
        for name in (*_OF_TENDONS, *_OF_PILES):
            value = getattr(self, name)
            if name not in self.capacities and value:
                raise InputError(f"the type {self.type} does not use {name}. It takes {', '.join(self.capacities)}")
            if name not in self.capacities or (name == "diameter" and value == 0):
                object.__setattr__(self, name, None)
            elif value is not None:
                require_range(name, value, at_least=0)
        either = _OF_PILES if self.type == "pile" else ("tensile", "bond")
        if all(getattr(self, name) is None for name in either):
            raise InputError(f"the type {self.type} needs {' or '.join(either)}, or its force has no limit")
        if self.diameter and self.diameter >= self.spacing and self.shear is None:
            raise InputError("piles that touch leave no gap for Ito and Matsui's force. Give their shear")
        if self.bond_length and self.bond_length > 1.02 * self.length:
            raise InputError(f"bond_length ({self.bond_length:g}) is over the member's length ({self.length:.4g})")
