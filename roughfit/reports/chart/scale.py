"""One axis: its range, its ticks, and where a value falls on it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from roughfit.models.basics import Real

STEPS = np.array([1, 2, 2.5, 5, 10])
# Viewers misdraw lines that end very far outside the picture.
FARTHEST = 100.0


@dataclass
class Scale:
    """Spans the data and a `margin` of their extent on each side, unless `fixed` gives the ends."""

    margin: float
    label: str = ""
    log: bool = False
    fixed: tuple[float, float] | None = None
    _lowest: float = np.inf
    _lowest_positive: float = np.inf
    _highest: float = -np.inf

    def include(self, values: Real) -> None:
        finite = values[np.isfinite(values)]
        self._lowest = finite.min(initial=self._lowest)
        self._lowest_positive = finite[finite > 0].min(initial=self._lowest_positive)
        self._highest = finite.max(initial=self._highest)

    @property
    def limits(self) -> tuple[float, float]:
        low, high = self._ends()
        return (10**low, 10**high) if self.log else (low, high)

    def share(self, values: ArrayLike) -> Real:
        """0 at the low end and 1 at the high end. NaN for what the axis cannot show."""
        low, high = self._ends()
        return np.clip((self._straight(values) - low) / (high - low), -FARTHEST, FARTHEST)

    def ticks(self, most: int) -> dict[str, float]:
        """Round values inside the range, by their labels."""
        low, high = self.limits
        if self.log and high > 10 * low:
            decades = np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)) + 1)
            if high < 300 * low:
                values = np.outer(10**decades, (1, 2, 5)).ravel()
            else:
                values = 10 ** decades[decades % max(np.ceil(np.log10(high / low) / most), 1) == 0]
            return {_signed(f"{value:g}"): value for value in values if 1 - 1e-9 < value / low < high / low + 1e-9}
        power = int(np.floor(np.log10((high - low) / most)))
        multiple = STEPS[np.argmax(STEPS * 10.0**power * most >= (high - low) * (1 - 1e-9))]
        step, decimals = multiple * 10.0**power, max(-power + (multiple == 2.5) - int(multiple == 10), 0)
        values = step * np.arange(np.ceil(low / step - 1e-9), np.floor(high / step + 1e-9) + 1) + 0.0
        tiny_or_huge = not 1e-4 < max(-low, high) < 1e6
        return {_signed(f"{value:.10g}" if tiny_or_huge else f"{value:.{decimals}f}"): value for value in values}

    def _straight(self, values: ArrayLike) -> Real:
        with np.errstate(divide="ignore", invalid="ignore"):
            straight = np.log10(values) if self.log else np.asarray(values, float)
        return np.where(np.isfinite(straight), straight, np.nan)

    def _ends(self) -> tuple[float, float]:
        low, high = self._straight(self.fixed or (self._lowest_positive if self.log else self._lowest, self._highest))
        if not low <= high:
            return 0.0, 1.0
        size = max(abs(low), abs(high))
        if high - low <= 1e-7 * size + 1e-12:
            room = 0.5 if self.log else 0.05 * (size if size > 1e-12 else 1)
        else:
            room = 0 if self.fixed else self.margin * (high - low)
        return float(low - room), float(high + room)


def _signed(number: str) -> str:
    return number.replace("-", "\N{MINUS SIGN}")
