"""Design tools that take material values: their conventions, and their names for each value."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from roughfit.design.conversion.conventions import Convention
from roughfit.design.conversion.export import Entry
from roughfit.errors import hertz
from roughfit.models.copper.factors import huray_tile_area
from roughfit.models.dielectric import Dielectric
from roughfit.models.line import Materials
from roughfit.models.roughness import LOSS_ONLY

# Ansys derives the lower corner from Dk and Df. It comes out near this, far below any band.
ANSYS_CORNERS = (35e3, 159.15494e9)
POLAR_BALLS = 14
Part = TypeVar("Part")


@dataclass(frozen=True)
class Tool:
    """`entries` takes the refitted materials and the conductivity. `assumes` is what the values rely on."""

    title: str
    convention: Convention
    entries: Callable[[Materials, float], Iterator[Entry]]
    assumes: str


def places(parts: Mapping[str, Part]) -> list[tuple[str, Part]]:
    """Each distinct layer or surface, with an ending for its names if there are several."""
    groups: list[tuple[list[str], Part]] = []
    for name, part in parts.items():
        if alike := [names for names, other in groups if other == part]:
            alike[0].append(name)
        else:
            groups.append(([name], part))
    if len(groups) == 1:
        return [("", part) for _, part in groups]
    return [(f" ({', '.join(names)})".replace("_", " "), part) for names, part in groups]


def _laminates(materials: Materials, dk: str, df: str, at: str | None) -> Iterator[Entry]:
    layers: Mapping[str, Dielectric] = materials.dielectrics
    for place, each in places(layers):
        yield from (Entry(dk + place, float(each.dk)), Entry(df + place, float(each.df)))
    if at:
        for place, frequency in places({name: each.at for name, each in layers.items()}):
            yield Entry(f"{at}{place}", frequency / 1e9, "GHz")


def _balls(materials: Materials) -> Iterator[tuple[str, float, float]]:
    """Radius in µm and surface ratio. Smooth copper has 0 for both."""
    for place, each in places(materials.roughness):
        yield place, round(float(each.values.get("radius", 0)) * 1e6, 9), float(each.values.get("surface_ratio", 0))


def _copper(conductivity: float, name: str = "Conductivity") -> Entry:
    return Entry(name, conductivity, "S/m")


def _ansys_foil(materials: Materials, conductivity: float) -> Iterator[Entry]:
    for place, radius, ratio in _balls(materials):
        yield from (Entry("Nodule radius" + place, radius, "um"), Entry("Hall-Huray surface ratio" + place, ratio))
    yield _copper(conductivity)


def _ansys_constants(materials: Materials, conductivity: float) -> Iterator[Entry]:
    yield from _laminates(materials, "Relative permittivity", "Loss tangent", None)
    yield from _ansys_foil(materials, conductivity)


def _plain_laminates(materials: Materials, conductivity: float) -> Iterator[Entry]:
    yield from _laminates(materials, "Dk", "Df", "Frequency")


def _ansys(materials: Materials, conductivity: float) -> Iterator[Entry]:
    yield from _laminates(materials, "Relative permittivity", "Loss tangent", "Frequency")
    yield from _ansys_foil(materials, conductivity)


def _ads(materials: Materials, conductivity: float) -> Iterator[Entry]:
    low, high = materials.dielectrics["below"].corners
    yield from _laminates(materials, "Er", "TanD", "FreqForEpsrTanD")
    yield from (Entry("LowFreqForTanD", hertz(low)), Entry("HighFreqForTanD", hertz(high)))
    yield Entry("RoughnessModel", "Hammerstad")
    yield Entry("Rough", round(float(materials.roughness["trace_bottom"].values.get("rq", 0)) * 1e6, 9), "um")
    yield _copper(conductivity, "Cond")


def _simbeor(materials: Materials, conductivity: float) -> Iterator[Entry]:
    yield from _plain_laminates(materials, conductivity)
    yield Entry("RoughnessModel", "HurayBracken")
    for _, radius, ratio in _balls(materials):
        yield from (Entry("SR", radius, "um"), Entry("RF", round(1 + 1.5 * ratio, 9)))
    yield _copper(conductivity)


def _polar(materials: Materials, conductivity: float) -> Iterator[Entry]:
    yield from _laminates(materials, "Er", "TanD", "Frequency")
    for _, radius, ratio in _balls(materials):
        if not ratio:
            yield Entry("Roughness", "smooth")
            continue
        yield from (Entry("Ball radius", radius, "um"), Entry("Ratio of areas", 1.0))
        yield Entry("Number of balls", float(POLAR_BALLS))
        yield Entry("Tile area", float(f"{huray_tile_area(radius, ratio, POLAR_BALLS):.6g}"), "um2")
    yield _copper(conductivity)


# The tools whose values are typed in. A fit's report has a row for each.
TOOLS = {
    "ansys": Tool(
        "Ansys HFSS and SIwave",
        Convention("huray", corners=ANSYS_CORNERS),
        _ansys,
        "Djordjevic-Sarkar with Ansys' own upper corner of 159.15 GHz",
    ),
    "ads": Tool(
        "Keysight ADS",
        Convention("hammerstad", LOSS_ONLY, one_foil=True, one_laminate=True),
        _ads,
        "the Svensson-Djordjevic dielectric",
    ),
    "simbeor": Tool(
        "Simbeor and Altium", Convention("huray", one_foil=True), _simbeor, "wideband Debye from 1 kHz to 1 THz"
    ),
    "polar": Tool(
        "Polar Si9000e",
        Convention("huray", LOSS_ONLY, one_foil=True),
        _polar,
        "causally extrapolated Er and TanD, from 1 kHz to 1 THz",
    ),
}

# The tools that read their values from files.
ANSYS_STACKUP = Tool(
    "an Ansys stackup file",
    Convention("huray", is_constant=True),
    _ansys_constants,
    "Dk and Df that Ansys leaves constant, with its causal materials switched off",
)
ANSYS_LIBRARY = Tool(
    "an Ansys material library",
    Convention("huray", corners=None),
    _ansys_foil,
    "the library's materials, which hold no roughness",
)
CST = Tool("CST", Convention(None, corners=None), _plain_laminates, "that the tool's own fit follows the tables")
