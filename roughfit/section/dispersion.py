"""Dispersion of an open line.

Only the full-wave mode's rise over the static value on the same mesh is kept, so low-order elements
are enough.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline

from roughfit.models.basics import LIGHT_SPEED, Real
from roughfit.section.fullwave import WaveProblem
from roughfit.section.geometry import Section

# Samples of k₀·h·√(ε − 1). At π/2 the substrate starts to guide a wave of its own.
ELECTRICAL_HEIGHTS = np.geomspace(0.02, 1.5, 8)


@dataclass(frozen=True)
class Dispersion:
    """The rise of each layer's filling factor, and under "air" that of the background term.

    Under "copper" is the relative rise of the copper's loss, as the current crowds under the trace.
    """

    frequency: Real
    rise: Mapping[str, Real]

    def at(self, frequency: Real) -> dict[str, Real]:
        """The rises, falling as f² below the samples and held above them."""
        inside = np.clip(frequency, self.frequency[0], self.frequency[-1])
        fade = np.minimum(frequency / self.frequency[0], 1) ** 2
        return dict(zip(self.rise, fade * inside * self._per_hertz(np.log(inside)), strict=True))

    @cached_property
    def _per_hertz(self) -> CubicSpline:
        return CubicSpline(np.log(self.frequency), np.array(list(self.rise.values())) / self.frequency, axis=1)


def solve_dispersion(section: Section, dk: Mapping[str, float], mode: str) -> Dispersion | None:
    """Follow the quasi-TEM mode upwards in frequency, with the layers at `dk`, for as long as it lasts."""
    problem = WaveProblem(section, dk, mode)
    # A very wide trace starts to disperse before its substrate's height would say so.
    size = max(1, section.width / section.below / 8)
    wavenumbers = ELECTRICAL_HEIGHTS / size / np.sqrt(max(*dk.values(), 1.5) - 1)
    static = sum(problem.dk[m] * share for m, share in problem.static.items())
    rise: dict[str, list[float]] = {m: [] for m in (*problem.dk, "copper")}
    effective, field = static, problem.static_field
    for k0 in wavenumbers:
        guess = min(static * 1.001 + 2 * (effective - static), (effective + max(dk.values())) / 2 + 1e-4)
        found = problem.follow(k0, guess, field)
        if found is None:
            break
        effective, field = found.effective, found.field
        rise["copper"].append(found.copper_loss - 1)
        for layer in dk:
            rise[layer].append(found.slopes[layer] - problem.static[layer])
        rise["air"].append(effective - static - sum(dk[layer] * rise[layer][-1] for layer in dk))
    frequency = wavenumbers[: len(rise["air"])] * LIGHT_SPEED / (2 * np.pi * section.below)
    # With no dielectric to speak of, every mode has one speed and none disperses.
    return Dispersion(frequency, {m: np.array(values) for m, values in rise.items()}) if len(frequency) > 1 else None
