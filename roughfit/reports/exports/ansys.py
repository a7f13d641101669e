"""Ansys' stackup XML and material library."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from roughfit.design.conversion.export import Request
from roughfit.design.conversion.material_values import MaterialExport
from roughfit.models.dielectric import Dielectric
from roughfit.models.line import Materials


def stackup_files(request: Request, export: MaterialExport, comments: list[str]) -> dict[str, str]:
    return {"stackup.xml": _stackup_xml(request, export.materials, comments)}


def library_files(request: Request, export: MaterialExport, comments: list[str]) -> dict[str, str]:
    return {"materials.amat": _library(request, export.materials, comments)}


def _stackup_xml(request: Request, materials: Materials, comments: list[str]) -> str:
    section, prefix = request.model.section, request.identifier
    root = Element("c:Control", {"xmlns:c": "http://www.ansys.com/control", "schemaVersion": "1.0"})
    root.append(ElementTree.Comment("\n    ".join(["", *comments, ""])))
    stack = SubElement(root, "Stackup", schemaVersion="1.0")
    listed, layers = SubElement(stack, "Materials"), SubElement(stack, "Layers", LengthUnit="um")
    properties = {
        name: {"Permittivity": each.dk, "DielectricLossTangent": each.df}
        for name, each in materials.dielectrics.items()
    }
    properties |= {"copper": {"Conductivity": section.conductivity}}
    if section.layers == ("below",):
        properties["air"] = {"Permittivity": 1.0}
    for name, values in properties.items():
        material = SubElement(listed, "Material", Name=f"{prefix}_{name}")
        for key, value in values.items():
            SubElement(SubElement(material, key), "Double").text = f"{value:.9g}"

    def add_layer(name: str, kind: str, material: str, thickness: float) -> Element:
        size = f"{thickness * 1e6:.9g}"
        return SubElement(layers, "Layer", Name=name, Type=kind, Material=f"{prefix}_{material}", Thickness=size)

    def add_copper(name: str, thickness: float, fill: str, faces: dict[str, str]) -> None:
        layer = add_layer(name, "conductor", "copper", thickness)
        layer.set("FillMaterial", f"{prefix}_{fill}")
        for face, surface in faces.items():
            if values := materials.roughness[surface].values:
                radius, ratio = f"{values['radius'] * 1e6:.9g}um", f"{values['surface_ratio']:.9g}"
                SubElement(layer, f"Huray{face}SurfaceRoughness", NoduleRadius=radius, HallHuraySurfaceRatio=ratio)

    cover = (*section.layers, "air")[1]
    if section.is_stripline:
        add_copper("upper_plane", section.plane_thickness, "above", {"Bottom": "upper_plane"})
    if height := section.above or section.mask_thickness:
        add_layer(cover, "dielectric", cover, height)
    add_copper("signal", section.thickness, cover, {"": "trace_top", "Bottom": "trace_bottom", "Side": "trace_top"})
    add_layer("below", "dielectric", "below", section.below)
    add_copper("lower_plane", section.plane_thickness, "below", {"": "lower_plane"})
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


def _library(request: Request, materials: Materials, comments: list[str]) -> str:
    entries = {name: _expressions(each) for name, each in materials.dielectrics.items()}
    entries["copper"] = {"conductivity": f"{request.model.section.conductivity:.9g}"}
    notes = [
        "property_data='notes_data'",
        f"Notes='{' '.join(line.removeprefix('... ') for line in comments)}'",
    ]
    common = [
        "CoordinateSystemType='Cartesian'",
        "BulkOrSurfaceType=1",
        *_block("PhysicsTypes", ["set('Electromagnetic')"]),
        *_block("AttachedData", _block("MatNotesData", notes)),
    ]
    lines = []
    for layer, values in entries.items():
        name, body = f"{request.identifier}_{layer}", [f"{key}='{text}'" for key, text in values.items()]
        lines += _block(name, _block("MaterialDef", _block(name, common + body)))
    return "\n".join(lines) + "\n"


def _block(name: str, lines: list[str]) -> list[str]:
    return [f"$begin '{name}'", *(f"\t{line}" for line in lines), f"$end '{name}'"]


def _expressions(dielectric: Dielectric) -> dict[str, str]:
    """The real part, and the loss as the conductivity ωε₀ε″."""
    if dielectric.poles:
        terms = [
            (f"{strength:.9g}", f"(Freq/{pole:.9g})")
            for strength, pole in zip(dielectric.strengths, dielectric.poles, strict=True)
        ]
        real = "+".join(f"{strength}/(1+{x}*{x})" for strength, x in terms)
        loss = "+".join(f"{strength}*{x}/(1+{x}*{x})" for strength, x in terms)
    else:
        (low, high), slope = dielectric.corners, dielectric.slope
        real = f"{slope / 2:.9g}*ln(({high**2:.9g}+Freq*Freq)/({low**2:.9g}+Freq*Freq))"
        loss = f"{slope:.9g}*(atan(Freq/{low:.9g})-atan(Freq/{high:.9g}))"
    return {"permittivity": f"{dielectric.dk_infinity:.9g}+{real}", "conductivity": f"2*pi*Freq*e0*({loss})"}
