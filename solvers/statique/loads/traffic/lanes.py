"""How a road's load is shared between its notional lanes (EN 1991-2, 4.2.3)."""

from dataclasses import dataclass

_TWO_NARROW_LANES = 1.8  # lane widths: 5.4 m of carriageway holds two lanes of 2.7 m


@dataclass(frozen=True)
class Lanes:
    """Lanes of one `width`, the heaviest first.

    axles      the axle load of each lane that has any
    pressures  on the first lane, and on all the rest of the carriageway
    """

    width: float
    axles: tuple[float, ...]
    pressures: tuple[float, float]

    def count(self, carriageway: float) -> int:
        whole = int(carriageway / self.width)
        return max(whole, 2) if carriageway / self.width >= _TWO_NARROW_LANES else whole

    def axle(self, carriageway: float) -> float:
        """The axles of all its lanes, side by side."""
        return sum(self.axles[: self.count(carriageway)])

    def line_load(self, carriageway: float) -> float:
        first = min(self.width, carriageway / self.count(carriageway))
        return self.pressures[0] * first + self.pressures[1] * (carriageway - first)
