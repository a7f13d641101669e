"""Plots of a surface and of its loss factor."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from roughfit.design.surface_analysis import SurfaceAnalysis, SurfaceModel
from roughfit.inputs.scans.reader import Scan
from roughfit.models.basics import Real, skin_depth
from roughfit.models.roughness import MODELS, inductance_factor, loss_factor
from roughfit.reports.common import canvas
from roughfit.reports.common.canvas import frequency_axis
from roughfit.reports.surface.wording import method_title
from roughfit.surface.correlation import Correlation
from roughfit.surface.spectrum import Spectrum
from roughfit.surface.stochastic.ensemble import PROBABILITIES, Ensemble
from roughfit.surface.stochastic.modes import periodic_modes

MOST_PIXELS = 400
BANDS_PER_DECADE = 8
FORM_STYLES = ((canvas.ROUGHNESS, "-"), (canvas.COPPER, "--"), (canvas.DIELECTRIC, "-."), ("#7d6aa8", "--"))


def heights(figure: Figure, scan: Scan) -> None:
    z, size = scan.heights * 1e6, np.array(scan.size) * 1e6
    if z.ndim == 2:
        plan, cut = figure.subplots(1, 2, gridspec_kw={"wspace": 0.35})
        shown = z[tuple(slice(None, None, -(-count // MOST_PIXELS)) for count in z.shape)]
        image = plan.imshow(shown, "copper", origin="lower", extent=(0, size[1], 0, size[0]), interpolation="none")
        plan.axhline(size[0] / 2, color="white", linewidth=0.7, dashes=(4, 3))
        plan.set(xlabel="x (µm)", ylabel="y (µm)")
        plan.grid(False)
        figure.colorbar(image).ax.grid(False)
        z = z[len(z) // 2]
    else:
        cut = figure.subplots()
    cut.plot(*canvas.thinned(np.arange(len(z)) * scan.pitch[-1] * 1e6, z), color=canvas.MEASURED, linewidth=1)
    cut.set(xlabel="x (µm)", ylabel="Height (µm)")


def statistics(figure: Figure, analysis: SurfaceAnalysis, correlation: Correlation) -> None:
    left, right = figure.subplots(1, 2)
    texture, length = analysis.texture, correlation.decay_length
    dimensions = texture.scan.heights.ndim + 1 if texture else 3
    distance = np.linspace(0, 4 * length, 200)
    if texture:
        left.plot(*_per_decade(texture.spectrum), ".", color=canvas.MEASURED, label="Scan")
        near = texture.fit.distance <= distance[-1]
        x, y = canvas.thinned(texture.fit.distance[near] * 1e6, 1 - texture.fit.fall[near])
        right.plot(x, y, ".", color=canvas.MEASURED, ms=4, label="Scan")
    wavelength, density = _per_decade(periodic_modes(correlation, 32 * length, 512, dimensions).spectrum)
    label = f"{correlation.shape.capitalize()} function"
    left.plot(wavelength, density, color=canvas.MODEL, linewidth=1, label=label)
    depths = 2e6 * np.pi * skin_depth(analysis.frequency[[-1, 0]], analysis.conductivity)
    left.axvspan(*depths, color=canvas.COPPER, alpha=0.25, label="2π skin depths")
    left.set(xscale="log", yscale="log", xlabel="Wavelength (µm)", ylabel="Height variance per decade (µm²)")
    left.set_ylim(correlation.rq**2 * 1e12 * np.array([1e-6, 10]))
    left.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    left.minorticks_off()
    left.legend(loc="lower right")
    right.plot(distance * 1e6, 1 - correlation.fall(distance), color=canvas.MODEL, linewidth=1, label=label)
    right.set(xlabel="Distance (µm)", ylabel="Correlation C/Rq²")
    right.legend()


def methods(figure: Figure, analysis: SurfaceAnalysis) -> None:
    axes, result = figure.subplots(), analysis.result
    measured = analysis.overlay.separation if analysis.overlay else None
    known = np.concatenate([analysis.frequency, measured.frequency if measured else []])
    f = np.geomspace(known.min() / 3, known.max() * 3, 80) if np.ptp(np.log10(known)) < 1 else _spanning(known)
    if measured:
        axes.plot(measured.frequency / 1e9, measured.loss_factor, ".", color=canvas.MEASURED, ms=4, label="Coupon")
    for form, (colour, style) in zip(analysis.forms, FORM_STYLES, strict=False):
        axes.plot(f / 1e9, form.loss(f), style, color=colour, label=form.title)
    label = method_title(analysis) if analysis.ensemble else "Result"
    axes.errorbar(
        analysis.frequency / 1e9,
        result.mean,
        result.deviation,
        fmt="o",
        color=canvas.MODEL,
        ms=3.5,
        linewidth=0.8,
        capsize=2,
        label=label,
    )
    axes.set_ylabel("Loss factor k")
    axes.legend(loc="upper left")
    frequency_axis(axes, log=True)


def distribution(figure: Figure, ensemble: Ensemble, row: int) -> None:
    axes = figure.subplots()
    first = "Second-order chaos" if ensemble.plan.grid else "Solved patches"
    curves = ((ensemble.result, first, canvas.MODEL), (ensemble.check, "Monte Carlo", canvas.MEASURED))
    for each, label, colour in curves:
        if each and each.quantiles is not None:
            axes.plot(each.quantiles[:, row], PROBABILITIES, color=colour, label=label)
    axes.set(xlabel="Loss factor k", ylabel="Share of patches below", ylim=(0, 1))
    axes.legend(loc="lower right")


def models(figure: Figure, analysis: SurfaceAnalysis, model: SurfaceModel) -> None:
    f = _spanning(np.array(model.band))
    curves: list[tuple[str, Any, str, str]] = [("Causal factor", model.causal(f), canvas.MODEL, "-")]
    for each, (colour, _) in zip(model.equivalents, FORM_STYLES, strict=False):
        title = MODELS[each.roughness.model].title
        curves.append((title, each.roughness.factor(f, analysis.conductivity), colour, "--"))
    panels = figure.subplots(1, 2)
    for axes, part, name in zip(panels, (loss_factor, inductance_factor), ("Loss", "Inductance"), strict=True):
        for label, factor, colour, style in curves:
            axes.plot(f / 1e9, part(factor), style, color=colour, label=label)
        axes.set_ylabel(f"{name} factor")
        frequency_axis(axes, log=True)
    panels[0].legend(loc="upper left")


def _spanning(frequency: Real) -> Real:
    return np.geomspace(frequency.min() / 1.1, frequency.max() * 1.1, 80)


def _per_decade(spectrum: Spectrum) -> tuple[Real, Real]:
    """Wavelengths in µm, and µm² per decade. The longest bands hold too few waves to show."""
    bands = spectrum.banded(BANDS_PER_DECADE)
    shown = bands.wavenumber > 3 * bands.wavenumber[0]
    return 2e6 * np.pi / bands.wavenumber[shown], bands.variance[shown] * 1e12 * BANDS_PER_DECADE
