"""What a check looks at, and what it says."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from roughfit.errors import Notice
from roughfit.extraction.gamma.gms import Lines
from roughfit.extraction.gamma.noise import LONE_OUTLIER_WINDOW, block_means
from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import Complex, Mask, Real

PASSED, NOTE, WARNING, SKIPPED = "passed", "note", "warning", "skipped"
# A message names this many files, and counts the rest.
MOST_NAMES = 4
# The least that gives a median or a slope.
FEWEST_USABLE = 3
# Enough block means to follow a fault across the band, each of enough points to average the noise.
BLOCKS, FEWEST_IN_BLOCK = 40, 8


@dataclass(frozen=True)
class Finding:
    """One check's verdict in a line. A warning carries a `notice` that says what to do at the bench."""

    topic: str
    status: str
    summary: str
    notice: Notice | None = None


@dataclass(frozen=True)
class CheckedLines:
    """The lines as the checks see them. `s` holds two-ports: a pair's differential mode.

    `measured` is None if the lengths are unknown. `in_band` marks the frequencies at which a fault
    counts: the band that the user gave, or else the whole sweep. `above_noise` marks, for each line, those
    where its transmission stands clear of its `noise_floor`. `delays` include the launches.
    """

    lines: Lines
    s: Complex
    measured: Propagation | None
    in_band: Mask
    delays: Real
    noise_floor: Real
    above_noise: Mask
    is_corrected: bool

    @property
    def frequency(self) -> Real:
        return self.lines.frequency

    @property
    def names(self) -> tuple[str, ...]:
        return self.lines.names

    def usable(self, *lines: int) -> Mask:
        """The points in the band at which these lines, or else all, are above the noise. If too few are, the band."""
        above_noise = self.above_noise[list(lines)] if lines else self.above_noise
        usable = self.in_band & above_noise.all(axis=0)
        return usable if usable.sum() >= FEWEST_USABLE else self.in_band

    def listing(self, chosen: Sequence[bool] | Mask) -> str:
        """The names of the chosen lines, for a message."""
        names = [name for name, is_chosen in zip(self.names, chosen, strict=True) if is_chosen]
        text = ", ".join(names[:MOST_NAMES])
        if len(names) > MOST_NAMES:
            text += f" and {len(names) - MOST_NAMES} more"
        return text


def robust_means(values: Real, count: int = BLOCKS) -> Real:
    """Block means without lone outliers, so that what is left is neither noise nor a glitch."""
    count = min(count, max(1, len(values) // FEWEST_IN_BLOCK))
    return block_means(median_filter(values, LONE_OUTLIER_WINDOW, mode="mirror"), count)


def decibels(size: Real) -> Real:
    """An amplitude in dB. Zero gives −300 dB."""
    return 20 * np.log10(size + 1e-15)
