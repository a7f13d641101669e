"""How the lines of one coupon differ where they should be alike: in their launches, their Dk and their width.

What the lines do not share is counted as the trace's own loss and delay, and no residual shows it.
"""

from dataclasses import dataclass

import numpy as np

from roughfit.models.basics import Real

ASSUMED, MEASURED, STATED = "assumed", "measured", "stated"
# One standard deviation from line to line: of Dk, from the glass weave, and of the width, from etching.
DK_SCATTER, WIDTH_SCATTER = 0.002, 0.015
# Where the reflections cannot tell: the middle of the 2 to 10 % that a board's launches differ by.
ASSUMED_LAUNCH_DIFFERENCE = 0.05
# In nepers at 40 GHz: two connectors with their feeds, of 0.3 dB each.
ASSUMED_LAUNCH_LOSS = 0.07
# At 40 GHz the pads (70 fF) and the barrel (135 pH) of a via reflect this much together, before they cancel.
LAUNCH_FREQUENCY, PART_REFLECTION = 40e9, 0.5
# A launch's pads, barrel and via have this much delay, which differs by as much as they do.
PART_DELAY = 3.7e-12
# Of one line: the two cables that are bent to reach it change by this much, however alike the launches are.
# In seconds, and in nepers at 40 GHz, where good test cables are specified to stay within 0.05 dB each.
CABLE_DELAY_DEVIATION, CABLE_LOSS_DEVIATION = 0.2e-12, 0.003


@dataclass(frozen=True)
class LineDifferences:
    """Relative standard deviations from line to line, and how strongly they reach γ.

    `launch` is that of each part of a launch, and `launch_source` says how it is known. `launch_loss`
    is what a line's two launches lose, in nepers at 40 GHz. An error in one line's launches moves γ·span
    by `launch_leverage` times as much, and a relative error along one line moves γ by `line_leverage` times it.
    """

    launch: float = ASSUMED_LAUNCH_DIFFERENCE
    launch_source: str = ASSUMED
    launch_loss: float = ASSUMED_LAUNCH_LOSS
    dk: float = DK_SCATTER
    width: float = WIDTH_SCATTER
    launch_leverage: float = 2**0.5
    line_leverage: float = 1.0

    @property
    def delay_deviation(self) -> float:
        """The error, in seconds, that the launches and cables give the delay of the span."""
        both_ends = 2**0.5 * self.launch * PART_DELAY
        return self.launch_leverage * max(both_ends, CABLE_DELAY_DEVIATION)

    def feed_error(self, frequency: Real) -> Real:
        """The error in γ·span, in nepers and in radians alike, from feeds and cables that differ in their skin loss."""
        one_line = np.hypot(self.launch * self.launch_loss / 2**0.5, CABLE_LOSS_DEVIATION)
        return self.launch_leverage * one_line * np.sqrt(frequency / LAUNCH_FREQUENCY)

    def reflection_difference(self, frequency: Real) -> Real:
        """How much the reflections of two lines' launches differ, over a band."""
        return self.launch_leverage * self.launch * part_reflection(frequency, frequency[-1])


def part_reflection(frequency: Real, top: float) -> Real:
    """What the parts of a typical launch reflect, in a measurement that reaches `top`."""
    # Launches are built for their band, so a wider one sees only a little more of them.
    return PART_REFLECTION * np.sqrt(top / LAUNCH_FREQUENCY) * frequency / top
