"""Exports, read back by the tools' own readers. Each test is skipped if its reader is not installed."""

import ast
import operator
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import skrf
from scipy.constants import epsilon_0

import roughfit as rf
from roughfit.errors import Notice
from tests.support import INCH, MIL
from tests.support.exports import (
    HURAY,
    MICROSTRIP,
    PAIR,
    SINGLE,
    F,
    consumer,
    lines_of,
    made_of,
    ngspice,
    saved,
    spice_error,
    worst_percent,
)

AWKWARD = "a'b\" <c> --> & $end '\n.control\r\nµ 板"
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
NAMES = {"Freq": F, "pi": np.pi, "e0": epsilon_0, "ln": np.log, "atan": np.arctan, "exp": np.exp}


def awkward_model(folder, stackup):
    return replace(rf.read_result(saved(folder, stackup)), name=AWKWARD, warnings=(Notice("poor-fit", AWKWARD),))


def worked_out(node):
    match node:
        case str():
            return worked_out(ast.parse(node, mode="eval").body)
        case ast.BinOp():
            return OPERATORS[type(node.op)](worked_out(node.left), worked_out(node.right))
        case ast.Call():
            return NAMES[node.func.id](worked_out(node.args[0]))
        case ast.Name():
            return NAMES[node.id]
    return node.value


def ansys_dielectric(permittivity, conductivity):
    values = worked_out(permittivity) - 1j * worked_out(conductivity) / (2 * np.pi * F * epsilon_0)
    return SimpleNamespace(permittivity=lambda f: values)


def huray(radius_um, ratio):
    return rf.Roughness("huray", {"radius": radius_um * 1e-6, "surface_ratio": ratio})


def assert_stated_errors(export, model, materials):
    loss, delay = worst_percent(lines_of(model, materials)[0].gamma, lines_of(model)[0].gamma)
    assert loss == pytest.approx(export.remainder.loss_percent, rel=0.15, abs=0.01)
    assert delay == pytest.approx(export.remainder.delay_percent, rel=0.15, abs=0.01)


def test_pyedb_reads_a_stackup_that_gives_the_line(tmp_path):
    parser = consumer("pyedb.xml_parser.xml_parser").XmlParser
    model = awkward_model(tmp_path, SINGLE)
    export = rf.export_model(model, "ansys-xml")
    rf.write_export(export, tmp_path / "out")
    stackup = parser.load_xml_file(tmp_path / "out/stackup.xml").stackup
    layers = {each.name: each for each in stackup.layers.layer}
    materials = {each.name: each for each in stackup.materials.material}
    assert list(layers) == ["upper_plane", "above", "signal", "below", "lower_plane"]
    assert stackup.layers.length_unit == "um"
    heights = [float(layers[name].thickness) * 1e-6 for name in ("above", "signal", "below")]
    assert heights == pytest.approx([5.8 * MIL, 0.6 * MIL, 4 * MIL])
    assert materials[layers["signal"].material].conductivity.value == 58e6
    assert layers["signal"].fill_material == layers["above"].material
    assert layers["signal"].huray_side_surface_roughness == layers["signal"].huray_surface_roughness

    def constant(material):
        value = material.permittivity.value * (1 - 1j * material.dielectric_loss_tangent.value)
        return SimpleNamespace(permittivity=lambda f: value + 0 * f)

    faces = {
        "upper_plane": layers["upper_plane"].huray_bottom_surface_roughness,
        "trace_top": layers["signal"].huray_surface_roughness,
        "trace_bottom": layers["signal"].huray_bottom_surface_roughness,
        "lower_plane": layers["lower_plane"].huray_surface_roughness,
    }
    foils = {name: huray(float(f.nodule_radius.removesuffix("um")), f.surface_ratio) for name, f in faces.items()}
    assert foils["trace_top"].values["radius"] / foils["trace_bottom"].values["radius"] == pytest.approx(0.6, rel=0.002)
    dielectrics = {name: constant(materials[layers[name].material]) for name in ("above", "below")}
    assert_stated_errors(export, model, rf.Materials(dielectrics, foils))
    assert export.remainder.loss_percent < 3


@pytest.mark.parametrize("poles", [(), (1e8, 1e9, 1e10, 1e11)])
def test_pyaedt_reads_a_library_with_the_same_permittivity(tmp_path, poles):
    load = consumer("ansys.aedt.core.internal.load_aedt_file").load_entire_aedt_file
    laminate = rf.Dielectric(3.6, 0.006, poles=poles)
    model = made_of(awkward_model(tmp_path, SINGLE), rf.Materials.uniform(laminate, huray(0.5, 2)))
    rf.write_export(rf.export_model(model, "ansys-amat"), tmp_path / "out")
    library = {name: each["MaterialDef"][name] for name, each in load(tmp_path / "out/materials.amat").items()}
    below, above, copper = library.values()
    for each in (below, above):
        found = ansys_dielectric(each["permittivity"], each["conductivity"]).permittivity(F)
        assert found.real == pytest.approx(laminate.permittivity(F).real, rel=1e-7)
        assert found.imag == pytest.approx(laminate.permittivity(F).imag, rel=1e-6)
    assert float(copper["conductivity"]) == 58e6
    assert "poor-fit" in below["AttachedData"]["MatNotesData"]["Notes"]


def test_values_for_ansys_give_the_line_in_pyaedts_own_dielectric(tmp_path):
    material = consumer("ansys.aedt.core.modules.material").Material
    model = made_of(rf.read_result(saved(tmp_path, SINGLE)), HURAY)
    export = rf.export_model(model, "ansys")

    def typed(dk, df, foil):
        fields = SimpleNamespace(update=lambda: True)
        material.set_djordjevic_sarkar_model(fields, dk, df, 1e9)
        return rf.Materials.uniform(ansys_dielectric(fields.permittivity, fields.conductivity), foil)

    dk, df, frequency, radius, ratio, _ = export.entries.values()
    assert frequency == 1
    assert_stated_errors(export, model, typed(dk, df, huray(radius, ratio)))
    unchanged = lines_of(model, typed(3.6, 0.006, huray(0.5, 2.2)))[0]
    assert worst_percent(unchanged.gamma, lines_of(model)[0].gamma)[0] > 3 * export.remainder.loss_percent


def test_pychopmarg_gives_the_line(tmp_path):
    package_line = consumer("pychopmarg.utility").sPkgTline
    model, f, length = rf.read_result(saved(tmp_path, PAIR)), np.linspace(1e9, 40e9, 400), 0.1
    export = rf.export_model(model, "com", band=(1e9, 40e9))
    values, line = export.entries, lines_of(model, f=f)[0]
    coefficients = [values[key] for key in ("a1", "a2", "tau", "gamma0")]
    theirs = package_line(f, 50, *coefficients, [(values["Zc"], 1e3 * length)]).s
    frequency, impedance = skrf.Frequency.from_f(f, unit="hz"), line.characteristic_impedance.real
    media = skrf.media.DefinedGammaZ0(frequency, z0_port=100, z0=impedance, gamma=line.gamma)
    ours = media.line(length, "m").s
    loss_error = np.abs(20 * np.log10(np.abs(theirs[:, 1, 0] / ours[:, 1, 0]))).max() / (length / INCH)
    delay_error = np.abs(np.angle(theirs[:, 1, 0] / ours[:, 1, 0]) / (2 * np.pi * f)).max() / (length / INCH)
    assert loss_error == pytest.approx(export.remainder.loss_db_per_in, rel=0.05)
    assert delay_error * 1e12 == pytest.approx(export.remainder.delay_ps_per_in, rel=0.05)
    assert export.remainder.loss_percent < 5
    assert np.abs(theirs[:, 0, 0] - ours[:, 0, 0]).max() < 0.01


@pytest.mark.parametrize(("stackup", "inches"), [(SINGLE, 0.1), (SINGLE, 20), (PAIR, 6), (MICROSTRIP, 6)])
def test_ngspice_follows_the_model_and_settles(tmp_path, stackup, inches):
    model = awkward_model(tmp_path, stackup)
    export = rf.export_model(model, "spice", band=(1e6, 20e9), length=inches * INCH)
    decibels, any_term = spice_error(tmp_path, export)
    assert decibels < 0.1
    assert any_term < 0.02

    time, volts = ngspice(tmp_path, export, "PULSE(0 2 50p 50p 50p 1n 1)", "tran 5p 14n")
    far = volts[:, 1]
    assert time[-1] == pytest.approx(14e-9)
    assert np.abs(volts).max() < 1.2
    assert np.abs(volts[time > 12e-9]).max() < 0.003
    delay = lines_of(model, f=np.array([5e9]))[0].gamma.imag[0] * inches * INCH / (2 * np.pi * 5e9)
    assert time[np.argmax(far > far.max() / 2)] == pytest.approx(75e-12 + delay, rel=0.03, abs=5e-12)
