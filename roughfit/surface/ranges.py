"""Where a scan or a method stops being trustworthy."""

from collections.abc import Iterator

import numpy as np

from roughfit.errors import Notice, hertz
from roughfit.models.basics import LIGHT_SPEED, Mask, Real, skin_depth
from roughfit.surface.spheroid import Spheroid
from roughfit.surface.stochastic.ensemble import Ensemble
from roughfit.surface.texture import Texture

POINTS_PER_SKIN_DEPTH = 2
POINTS_PER_CORRELATION_LENGTH = 3
CORRELATION_LENGTHS_PER_SCAN = 10
MOST_MISS = 0.15
MOST_ANISOTROPY = 1.5
# A bias counts once it passes both this share of the excess and that much of the factor.
BIAS_SHARE, LEAST_BIAS = 0.1, 0.005
CORRECTED_LENIENCY = 3
LARGEST_WAVELENGTH_SHARE, TYPICAL_DK = 0.05, 4


def scan_notices(texture: Texture, frequency: Real, conductivity: float) -> Iterator[Notice]:
    scan, fit = texture.scan, texture.fit
    pitch, length, depth = max(scan.pitch), fit.correlation.decay_length, skin_depth(frequency, conductivity)
    yield from scan.notices
    if (coarse := depth < POINTS_PER_SKIN_DEPTH * pitch).any():
        yield Notice(
            "coarse-pitch",
            f"The pitch of {_um(pitch)} is over half the skin depth {_where(frequency, coarse)}. Detail that the "
            f"scan misses adds loss, so expect more than predicted. Scan at {_um(depth.min() / 2)} or finer.",
        )
    if length < POINTS_PER_CORRELATION_LENGTH * pitch:
        yield Notice(
            "undersampled",
            f"The correlation length of {_um(length)} spans under {POINTS_PER_CORRELATION_LENGTH} points, so the "
            "scan holds noise or misses the true slopes. Scan at a finer pitch.",
        )
    if min(scan.size) < CORRELATION_LENGTHS_PER_SCAN * length:
        yield Notice(
            "small-scan",
            f"The scan spans {min(scan.size) / length:.1f} correlation lengths, so another spot may differ. "
            "Scan a larger area, or remove waviness with --level quadratic.",
        )
    if fit.miss > MOST_MISS:
        yield Notice(
            "correlation-misfit",
            f"The {fit.correlation.shape} correlation function misses the scan's by {fit.miss:.0%}. "
            "Trust results from the scan itself over those from this function.",
        )
    if max(fit.axis_lengths) > MOST_ANISOTROPY * min(fit.axis_lengths):
        across, along = map(_um, fit.axis_lengths)
        yield Notice(
            "anisotropic",
            f"The correlation length is {along} along x and {across} along y. The real loss then depends on the "
            "direction of the trace, which none of these models sees.",
        )


def boss_notices(frequency: Real, spheroid: Spheroid, conductivity: float) -> Iterator[Notice]:
    if (beyond := skin_depth(frequency, conductivity) > spheroid.boss_radius / 3).any():
        yield Notice(
            "boss-range",
            f"The skin depth is over a third of the boss's radius {_where(frequency, beyond)}. The boss model then "
            "understates the loss, and can fall below 1. Use --method swm.",
        )
    if not 0.5 <= spheroid.height / spheroid.radius <= 2 or spheroid.boss_radius > spheroid.period / 2:
        yield Notice(
            "boss-shape",
            "The boss model swaps the spheroid for a hemisphere of equal volume, which is far from this shape or "
            "overflows the tile. Use --method swm.",
        )


def solver_notices(frequency: Real, ensemble: Ensemble) -> Iterator[Notice]:
    plan, result = ensemble.plan, ensemble.result
    tolerated = np.maximum(BIAS_SHARE * (result.mean - 1), LEAST_BIAS)
    if (np.abs(ensemble.mesh_bias) > tolerated).any():
        yield Notice("coarse-mesh", f"The mesh {_shift(frequency, ensemble.mesh_bias)}. Lower --step.")
    if (np.abs(ensemble.reduction_bias) > tolerated).any() and not ensemble.is_corrected:
        shift = _shift(frequency, ensemble.reduction_bias)
        remedy = "Raise --kept, or lower --step" if (plan.kept or 1) < 1 else "Lower --step, or raise --period"
        yield Notice("detail-left-out", f"Solving only part of the surface {shift}. {remedy}.")
    if ensemble.is_corrected and (np.abs(ensemble.reduction_bias) > CORRECTED_LENIENCY * tolerated).any():
        yield Notice(
            "detail-left-out",
            f"Solving only patches of the scan {_shift(frequency, ensemble.reduction_bias)}. SPM2 makes up for "
            "that, but only roughly when it is so much. Lower --step, or raise --period or --samples.",
        )
    if plan.statistics == "sscm1":
        yield Notice(
            "first-order",
            "First-order chaos gives no spread, since a wave and its negative have the same loss, and only a rough "
            "mean. Use --statistics sscm.",
        )
    wavelength = LIGHT_SPEED / (frequency * np.sqrt(TYPICAL_DK))
    if (beyond := plan.period > LARGEST_WAVELENGTH_SHARE * wavelength).any():
        yield Notice(
            "long-period",
            f"The period is over a twentieth of the wavelength {_where(frequency, beyond)}, so the field along the "
            "surface is no longer uniform, as the model assumes.",
        )


def _shift(frequency: Real, bias: Real) -> str:
    worst = np.argmax(np.abs(bias))
    verb = "lowers" if bias[worst] < 0 else "raises"
    return f"{verb} the loss factor by about {abs(bias[worst]):.2g} at {hertz(frequency[worst])}"


def _where(frequency: Real, chosen: Mask) -> str:
    low, high = frequency[chosen].min(), frequency[chosen].max()
    return f"at {hertz(low)}" if low == high else f"from {hertz(low)} to {hertz(high)}"


def _um(length: float) -> str:
    return f"{length * 1e6:.3g} µm"
