"""Paths, and lines built with scikit-rf alone, so that tests do not lean on roughfit's own model."""

import json
from pathlib import Path

import numpy as np
import skrf
from scipy.constants import c

from roughfit import Section

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "data"
TEST_DATA = ROOT / "tests/data"
MIL = 25.4e-6
INCH = 0.0254
STRIPLINE = Section("stripline", width=5 * MIL, thickness=0.7 * MIL, below=5 * MIL, above=4 * MIL)
SWEEP = np.linspace(0.1e9, 40e9, 400)


def plain_gamma(f, dk=3.6, nepers_at_10_ghz=4.0):
    skin = 0.6 * nepers_at_10_ghz * np.sqrt(f / 1e10)
    return (1 + 1j) * skin + 0.4 * nepers_at_10_ghz * f / 1e10 + 2j * np.pi * f * np.sqrt(dk) / c


def launched_lines(f, lengths, gamma=None, noise=0.0, pad=50e-15, seed=1, impedance=46):
    frequency = skrf.Frequency.from_f(f, unit="hz")
    trace = skrf.media.DefinedGammaZ0(
        frequency, z0_port=50, z0=impedance, gamma=plain_gamma(f) if gamma is None else gamma
    )
    coax = skrf.media.DefinedGammaZ0(frequency, z0=50, gamma=2j * np.pi * f / c)
    near = coax.line(0.012, "m") ** coax.shunt_capacitor(pad) ** coax.inductor(90e-12)
    far = coax.inductor(140e-12) ** coax.shunt_capacitor(0.7 * pad) ** coax.line(0.009, "m")
    random = np.random.default_rng(seed)
    lines = [near ** trace.line(length, "m") ** far for length in lengths]
    for index, line in enumerate(lines):
        line.s = line.s + noise * (random.standard_normal((*line.s.shape, 2)) @ [1, 1j])
        line.name = f"line{index}"
    return lines


def read_json(path):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(Path(path).read_text(encoding="utf-8"), parse_constant=refuse)


def codes(notices):
    return {notice.code for notice in notices}


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def append(path, text):
    path.write_text(path.read_text(encoding="utf-8") + "\n" + text, encoding="utf-8")


def launched_pairs(f, lengths, noise=0.0):
    """Coupled pairs whose legs run 1-2 and 3-4. The odd mode has `plain_gamma`."""
    odd = launched_lines(f, lengths)
    even = launched_lines(f, lengths, plain_gamma(f, 3.7, 3.5), pad=30e-15, impedance=56)
    random = np.random.default_rng(2)
    pairs = []
    for a, b in zip(odd, even, strict=True):
        s = np.block([[b.s + a.s, b.s - a.s], [b.s - a.s, b.s + a.s]]) / 2
        s = s + noise * (random.standard_normal((*s.shape, 2)) @ [1, 1j])
        pairs.append(skrf.Network(frequency=a.frequency, s=s, name=a.name))
    return pairs
