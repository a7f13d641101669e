"""A SPICE subcircuit of resistors, capacitors, controlled sources and ideal lines."""

from collections.abc import Iterator

import numpy as np

from roughfit.design.conversion.export import Request
from roughfit.design.conversion.macromodel import Macromodel
from roughfit.design.conversion.targets.spice import SubcircuitExport
from roughfit.models.basics import Real
from roughfit.models.line import MODE_SCALE


def subcircuit_files(request: Request, export: SubcircuitExport, comments: list[str]) -> dict[str, str]:
    is_pair = len(export.macromodels) > 1
    lines = []
    for mode, model in export.macromodels.items():
        title = f"{export.name}_{mode}" if is_pair else export.name
        lines += [f".SUBCKT {title} p1 p2", *_mode(model, model.impedance / MODE_SCALE[mode]), ".ENDS"]
    if is_pair:
        lines += _pair(export.name)
    return {"line.cir": netlist(comments, lines)}


def netlist(comments: list[str], lines: list[str]) -> str:
    return "\n".join([*(f"* {each}" for each in comments), *lines, ""])


def _pair(name: str) -> list[str]:
    """Each end's odd and even voltages drive a mode, whose currents are drawn from both legs."""
    lines = [f".SUBCKT {name} p1 p2 p3 p4"]
    for mode, sign in (("differential", -1), ("common", 1)):
        for end, (plus, minus) in enumerate((("p1", "p3"), ("p2", "p4"))):
            node = f"{mode[0]}{end}"
            lines += [f"E{node}p {node}p 0 {plus} 0 0.5", f"E{node}n {node}n {node}p {minus} 0 {sign / 2}"]
            lines += [f"V{node} {node}n {node} 0", f"F{node}p {plus} 0 V{node} 1", f"F{node}n {minus} 0 V{node} {sign}"]
        lines.append(f"X{mode[0]} {mode[0]}0 {mode[0]}1 {name}_{mode}")
    return [*lines, ".ENDS"]


def _mode(model: Macromodel, ohms: float) -> Iterator[str]:
    """Waves are node voltages: a port has V = a + b, which makes it 2b behind the line's impedance."""
    for end, other in ((1, 2), (2, 1)):
        a, b = f"a{end}", f"b{end}"
        yield from (f"Rp{end} p{end} s{end} {ohms:.12g}", f"Es{end} s{end} 0 {b} 0 2")
        yield from (f"Ea{end} {a} 0 p{end} {b} 1", f"R{b} {b} 0 1")
        states = [a]
        yield from _filters(model, a, states)
        yield from _sum(b, states, model.near)
        for wave, weights, delay, sink in ((f"t{end}", model.through, 1, other), (f"f{end}", model.far, 2, end)):
            # Matched at both ends, so the ideal line only delays, and halves the current that feeds it.
            yield from _sum(wave, states, 2 * weights)
            yield from (f"R{wave} {wave} 0 1", f"T{wave} {wave} 0 {wave}d 0 Z0=1 TD={delay * model.delay:.12g}")
            yield from (f"R{wave}d {wave}d 0 1", f"G{wave}d 0 b{sink} {wave}d 0 1")


def _filters(model: Macromodel, source: str, states: list[str]) -> Iterator[str]:
    """Adds each filter's node to `states`, in the order of the model's weights."""
    band_passes = []
    for k, pole in enumerate(model.real_poles):
        states.append(node := f"{source}r{k}")
        yield from (f"R{node} {source} {node} 1", f"C{node} {node} 0 {1 / (2 * np.pi * pole):.12g}")
    for k, pole in enumerate(model.resonant_poles):
        low, band, farads = f"{source}l{k}", f"{source}m{k}", 1 / (2 * np.pi * abs(pole))
        yield from (f"G{band} 0 {band} {source} {low} 1", f"R{band} {band} 0 {abs(pole) / (-2 * pole.real):.12g}")
        yield from (f"G{low} 0 {low} {band} 0 1", f"R{low} {low} 0 1e12")
        yield from (f"C{node} {node} 0 {farads:.12g}" for node in (low, band))
        states.append(low)
        band_passes.append(band)
    states += band_passes


def _sum(node: str, states: list[str], weights: Real) -> Iterator[str]:
    for state, weight in zip(states, weights, strict=True):
        yield f"G{node}{state} 0 {node} {state} 0 {weight:.12g}"
