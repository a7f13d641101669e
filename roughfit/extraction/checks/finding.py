"""What a check looks at, and what it says."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from roughfit.errors import Notice
from roughfit.extraction.gamma.gms import Lines
from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import Complex, Mask, Real

PASSED, NOTE, WARNING, SKIPPED = "passed", "note", "warning", "skipped"
MOST_NAMES = 4


@dataclass(frozen=True)
class Finding:
    """One check's verdict in a line. A warning carries a `notice` that says what to do at the bench."""

    topic: str
    status: str
    summary: str
    notice: Notice | None = None


@dataclass(frozen=True)
class Bench:
    """The lines as the checks see them. `s` holds two-ports: a pair's differential mode.

    `measured` is None if the lengths are unknown. `judged` marks the frequencies at which a fault
    counts: the band that the user gave, or else the whole sweep. `clear` marks, for each line, those
    where its transmission stands clear of its noise `floor`.
    """

    lines: Lines
    s: Complex
    measured: Propagation | None
    judged: Mask
    delays: Real
    floor: Real
    clear: Mask
    is_corrected: bool

    @property
    def frequency(self) -> Real:
        return self.lines.frequency

    @property
    def names(self) -> tuple[str, ...]:
        return self.lines.names

    def sound(self, *lines: int) -> Mask:
        """The judged frequencies at which these lines are clear of the noise, or all of them if none is."""
        sound = self.judged & self.clear[list(lines)].all(axis=0)
        return sound if sound.sum() >= 3 else self.judged

    def listing(self, chosen: Sequence[bool] | Mask) -> str:
        names = [name for name, is_chosen in zip(self.names, chosen, strict=True) if is_chosen]
        return ", ".join(names[:MOST_NAMES]) + f" and {len(names) - MOST_NAMES} more" * (len(names) > MOST_NAMES)


def blocks(values: Complex, count: int) -> Complex:
    """Means of `count` runs of neighbouring points along the last axis, or of each point if there are fewer."""
    starts = np.unique(np.linspace(0, values.shape[-1], count, endpoint=False).astype(int))
    return np.add.reduceat(values, starts, axis=-1) / np.diff(starts, append=values.shape[-1])


def steady(values: Real, count: int = 40) -> Real:
    """Block means without the lone wild points, so that what is left is neither noise nor a glitch."""
    return blocks(median_filter(values, 3, mode="mirror"), min(count, max(1, len(values) // 8)))


def decibels(size: Real) -> Real:
    return 20 * np.log10(size + 1e-15)
