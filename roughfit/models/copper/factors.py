"""Causal roughness factors K(f).

A rough surface adds (K − 1)·(1 + j)·R_s·√f to the smooth conductor's impedance.
"""

import numpy as np
from scipy.special import erfcx

from roughfit.models.basics import Complex, Real, Value, skin_depth
from roughfit.models.copper.kramers_kronig import causal_form

CANNONBALL_RADIUS_PER_RZ = 0.06
# Fourteen balls on a tile of 6a by 6a.
CANNONBALL_SURFACE_RATIO = 14 * 4 * np.pi / 36


def smooth(frequency: Real, conductivity: Value) -> Complex:
    """K = 1."""
    return np.ones_like(frequency, dtype=complex)


def modified_hammerstad(frequency: Real, rq: Value, rf: Value, conductivity: Value) -> Complex:
    """Causal form of 1 + (RF − 1)·(2/π)·atan(1.4·(Rq/δ)²) (Dmitriev-Zdorov and others, 2018)."""
    s = 1.4j * (rq / skin_depth(frequency, conductivity)) ** 2
    root = np.sqrt(s)
    return 1 + (rf - 1) * (np.log(1 + 2 * root / (1 + s)) + 2 * np.arctan(root)) / np.pi


def hammerstad(frequency: Real, rq: Value, conductivity: Value) -> Complex:
    """The classic form, which can at most double the loss (Hammerstad and Jensen, 1980)."""
    return modified_hammerstad(frequency, rq, 2, conductivity)


def huray(frequency: Real, radius: Value, surface_ratio: Value, conductivity: Value, **more: Value) -> Complex:
    """Causal form of matte + Σ 1.5·ratio/(1 + δ/a + δ²/2a²) over the ball sizes (Bracken, 2012).

    `more` may hold `matte_ratio`, `radius_2` with `surface_ratio_2`, and `radius_3` with `surface_ratio_3`.
    """
    balls = [(radius, surface_ratio)]
    balls += [(more[f"radius_{k}"], more[f"surface_ratio_{k}"]) for k in (2, 3) if f"radius_{k}" in more]
    reach = (1 + 1j) / skin_depth(frequency, conductivity)
    return np.asarray(more.get("matte_ratio", 1) + sum(1.5 * ratio * reach * a / (1 + reach * a) for a, ratio in balls))


def huray_tile_area(radius: Value, surface_ratio: Value, balls: int) -> Value:
    """A_tile = 4πa²N/ratio. Data fix a and the ratio, so the ball count N is a convention."""
    return 4 * np.pi * radius**2 * balls / surface_ratio


def cannonball(frequency: Real, rz: Value, conductivity: Value) -> Complex:
    """Huray's model for a pyramid of 14 balls as high as Rz (Simonovich, 2016)."""
    return huray(frequency, CANNONBALL_RADIUS_PER_RZ * rz, CANNONBALL_SURFACE_RATIO, conductivity)


def groiss(frequency: Real, rq: Value, rf: Value, conductivity: Value) -> Complex:
    """Causal form of 1 + (RF − 1)·exp(−(δ/2Rq)^1.6) (Groiss and others, 1996)."""
    return 1 + (rf - 1) * causal_form(_groiss_loss, (2 * rq / skin_depth(frequency, conductivity)) ** 2)


def bushminsky(frequency: Real, rq: Value, rf: Value, conductivity: Value) -> Complex:
    """Causal form of 1 + (RF − 1)·tanh(Rq/1.8δ)."""
    return 1 + (rf - 1) * causal_form(_bushminsky_loss, (rq / 1.8 / skin_depth(frequency, conductivity)) ** 2)


def hemispherical(frequency: Real, radius: Value, rf: Value, conductivity: Value) -> Complex:
    """Bosses far smaller than the wavelength, with RF − 1 = 2πr²/A_tile (Hall and others, 2007)."""
    return 1 + (rf - 1) * causal_form(_hemispherical_loss, (radius / skin_depth(frequency, conductivity)) ** 2)


def lukic_filipovic(frequency: Real, rq: Value, rf: Value, conductivity: Value) -> Complex:
    """Causal form of 1 + (RF − 1)·(2/π)·atan(y²·(0.094y² − 0.74y + 1.87)), y = Rq/δ (Lukić and Filipović, 2007)."""
    return 1 + (rf - 1) * causal_form(_lukic_filipovic_loss, (rq / skin_depth(frequency, conductivity)) ** 2)


def spm2(frequency: Real, rq: Value, correlation_length: Value, conductivity: Value) -> Complex:
    """Second-order perturbation of a surface with Gaussian correlation (Tsang and others, 2006), in closed form."""
    u = (1 + 1j) * correlation_length / skin_depth(frequency, conductivity)
    return 1 + np.sqrt(np.pi) * (rq / correlation_length) ** 2 * u * erfcx(u / 2)


def _groiss_loss(x: Real) -> Real:
    return np.exp(-(x**-0.8))


def _bushminsky_loss(x: Real) -> Real:
    return np.tanh(np.sqrt(x))


def _hemispherical_loss(x: Real) -> Real:
    return np.maximum(0, (3 / (1 + x**-0.5 + 0.5 / x) - 1) / 2)


def _lukic_filipovic_loss(x: Real) -> Real:
    return 2 / np.pi * np.arctan(x * (0.094 * x - 0.74 * np.sqrt(x) + 1.87))
