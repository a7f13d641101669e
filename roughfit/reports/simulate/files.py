"""The files of a simulated coupon."""

import json
from collections.abc import Sequence

import skrf

from roughfit.design.stated import StatedMaterials
from roughfit.inputs.coupon.reader import Coupon
from roughfit.models.basics import INCH
from roughfit.reports.common.record import json_text
from roughfit.reports.common.touchstone import touchstone
from roughfit.section.geometry import EDDY_CURRENT

LABEL = "Simulated by roughfit, not measured."


def simulated_files(
    stackup: Coupon, truth: StatedMaterials, lengths: Sequence[float], networks: Sequence[skrf.Network]
) -> dict[str, str]:
    """A Touchstone file a line, a coupon file that gives nothing of the materials away, and the truth."""
    files, entries = {}, [f"# {LABEL}", f"name = {_toml_text(stackup.name + ' (simulated)')}"]
    for index, (length, network) in enumerate(zip(lengths, networks, strict=True)):
        text = _length_text(length)
        repeat = list(lengths[:index]).count(length)
        name = f"{text.replace(' ', '')}{f'-{repeat + 1}' if repeat else ''}.s{network.nports}p"
        files[name] = touchstone(network, LABEL)
        entries.append(f'\n[[line]]\nfile = "{name}"\nlength = "{text}"')
    entries.append(f'\n[section]\nkind = "{truth.section.kind}"')
    if truth.section.conductor_model != EDDY_CURRENT:
        entries.append(f'conductor_model = "{truth.section.conductor_model}"')
    for name, size in truth.section.dimensions.items():
        scale, unit = (1e-6, "MS/m") if name == "conductivity" else (1e6, "um")
        tolerance = f" +- {stackup.deviations[name] * scale:.6g} {unit}" if name in stackup.deviations else ""
        entries.append(f'{name} = "{size * scale:.9g} {unit}{tolerance}"')
    entries.append(f'\n[dielectric]\nat = "{truth.reference_frequency / 1e9:.9g} GHz"')
    entries += _known_coatings(truth)
    record = {
        "simulated": True,
        "roughness_model": truth.model.name,
        "reference_frequency_hz": truth.reference_frequency,
        "parameters": truth.parameters,
    }
    return {"coupon.toml": "\n".join(entries) + "\n", **files, "truth.json": json_text(record)}


def _known_coatings(truth: StatedMaterials) -> list[str]:
    """A fab states these, and a fit cannot do without them."""
    entries = []
    if mask := truth.materials.dielectrics.get("mask"):
        entries.append(f'\n[dielectric.mask]\ndk = {mask.dk:g}\ndf = {mask.df:g}\nat = "{mask.at / 1e9:.9g} GHz"')
    for metal, plating in truth.materials.finish.items():
        entries.append(f'\n[finish.{metal}]\nthickness = "{plating.thickness * 1e6:g} um"')
        entries.append(f'conductivity = "{plating.conductivity / 1e6:g} MS/m"')
    return entries


def _length_text(length: float) -> str:
    return min(f"{length / INCH:.9g} in", f"{length * 1e3:.9g} mm", key=len)


def _toml_text(text: str) -> str:
    """JSON's escapes are TOML's too, but for the delete character."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
