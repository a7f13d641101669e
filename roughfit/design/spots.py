"""A line's figures at a few round frequencies."""

import numpy as np

from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import effective_dk, loss_db_per_inch
from roughfit.models.line import LineTerms, Materials
from roughfit.models.roughness import loss_factor

SPOT_FREQUENCIES = np.array([0.01, 0.1, 0.5, 1, 2, 5, 10, 14, 20, 28, 40, 56, 67, 100, 150]) * 1e9
MOST_SPOTS = 8


def spot_frequencies(band: tuple[float, float]) -> np.ndarray:
    """A few round frequencies in the band."""
    inside = SPOT_FREQUENCIES[(band[0] * 0.999 <= SPOT_FREQUENCIES) & (band[1] * 1.001 >= SPOT_FREQUENCIES)]
    inside = inside[inside >= min(1e9, band[1] / 50)]
    return (
        inside[np.unique(np.linspace(0, len(inside) - 1, MOST_SPOTS).round().astype(int))]
        if len(inside)
        else np.array([np.mean(band)])
    )


def measured_spots(measured: Propagation, band: tuple[float, float]) -> list[tuple[float, float, float]]:
    """Frequency, loss in dB/in and Dk_eff, from the binned measurement."""
    binned = measured.within(band).binned(100)
    spots = spot_frequencies(band)
    # The outermost bins are centred inside the band, so the loss is read as a slope through the origin.
    loss = spots * np.interp(spots, binned.frequency, binned.loss_db_per_in / binned.frequency)
    return list(zip(spots, loss, np.interp(spots, binned.frequency, binned.dk_eff), strict=True))


def model_spots(terms: LineTerms, materials: Materials) -> list[dict[str, float]]:
    """The model at a few frequencies. Dk and Df are those of the laminate as the line weighs its layers."""
    f, line = terms.frequency, terms.line(materials)
    shares = {layer: share for layer, share in terms.filling.items() if layer != "mask"}
    layers = [materials.dielectrics[layer].permittivity(f) for layer in shares]
    epsilon = np.average(layers, axis=0, weights=list(shares.values()))
    columns = {
        "frequency": f,
        "dk": epsilon.real,
        "df": -epsilon.imag / epsilon.real,
        "k": loss_factor(terms.roughness_factor(materials)),
        "loss": loss_db_per_inch(line.gamma),
        "dk_eff": effective_dk(f, line.gamma),
        "impedance": line.characteristic_impedance.real,
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
