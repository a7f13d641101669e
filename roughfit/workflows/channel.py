"""A channel of modelled lines and Touchstone blocks, with smooth, non-causal and causal copper."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path

import numpy as np

from roughfit.design.channel_response import MEASURED, ChannelAnalysis, PlacedTrace, respond
from roughfit.design.conversion.refit import in_form
from roughfit.design.prediction import Prediction
from roughfit.errors import InputError, Notice, blaming, hertz
from roughfit.extraction.block import PlacedBlock, place_block
from roughfit.inputs.coupon.channel import Block, Channel, Trace, read_channel
from roughfit.inputs.coupon.reader import Sweep, read_coupon
from roughfit.inputs.networks.sweep import Measurement
from roughfit.inputs.networks.touchstone import read_measurement
from roughfit.inputs.result.model import read_result
from roughfit.models.basics import NEARLY_DC, Complex, Real
from roughfit.models.cascade import cascade, pair_of, reordered
from roughfit.models.launch import line_parameters
from roughfit.models.line import DIFFERENTIAL, Materials
from roughfit.models.roughness import CAUSAL, LOSS_ONLY
from roughfit.models.waveforms import TimeGrid, edge_spectrum
from roughfit.reports.channel.files import channel_files
from roughfit.reports.common.folder import write_folder
from roughfit.workflows.predict import predict_line

MOST_POINTS = 100_000
# Of the signal's spectrum at the band's end.
LARGEST_CUT = 0.025
COPPER: dict[str, Callable[[Materials], Materials]] = {
    "smooth": lambda materials: replace(materials, roughness={}),
    "non-causal": lambda materials: in_form(materials, LOSS_ONLY),
    "causal": lambda materials: in_form(materials, CAUSAL),
}


def model_channel(channel: Channel | str | PathLike[str]) -> ChannelAnalysis:
    """Cascade a channel file's segments, and find its loss, TDR, pulse and eye. Nothing is written."""
    channel = channel if isinstance(channel, Channel) else read_channel(channel)
    blocks = [each for each in (*channel.segments, channel.measured) if isinstance(each, Block)]
    files = {path: read_measurement(path) for path in dict.fromkeys(each.file for each in blocks)}
    top, notices = _band(channel, list(files.values()))
    predicted = cache(lambda trace: _predicted(trace, top))
    lines = {each: predicted(replace(each, length=0.0)) for each in channel.segments if isinstance(each, Trace)}
    is_differential = any(len(each.solved) > 1 for each in lines.values()) or any(
        each.mode == DIFFERENTIAL or files[each.file].network.nports == 4
        for each in channel.segments
        if isinstance(each, Block)
    )
    with blaming(channel.source.name):
        placed = {each: place_block(each, files[each.file], is_differential) for each in blocks}
        parts = [PlacedTrace(lines[s], s.length) if isinstance(s, Trace) else placed[s] for s in channel.segments]
        measured = placed[channel.measured] if channel.measured else None
        if measured and measured.ports and not is_differential:
            raise InputError("the measurement is a four-port, but the channel is single-ended. Give a two-port.")
        delay = max(sum(each.delay for each in parts), measured.delay if measured else 0.0)
        grid = TimeGrid.covering(channel.signal.bit_rate, top, delay)
        if grid.points > MOST_POINTS:
            raise InputError(f"it needs over {MOST_POINTS:,} frequencies. Check its lengths, or lower signal.stop.")
    networks = {name: _cascaded(parts, grid.frequency, copper, is_differential) for name, copper in COPPER.items()}
    networks |= {MEASURED: measured.at(grid.frequency)} if measured else {}
    responses = {name: respond(s, grid, channel.signal, is_differential) for name, s in networks.items()}
    notices += [notice for each in placed.values() for notice in each.notices]
    notices += [notice for each in lines.values() for notice in _line_notices(each)]
    notices += _cut_edge(channel, top, max(abs(each.insertion[-1]) for each in responses.values()))
    return ChannelAnalysis(channel, tuple(parts), measured, grid, responses, tuple(dict.fromkeys(notices)))


def write_channel(analysis: ChannelAnalysis, folder: str | PathLike[str]) -> list[Path]:
    """Write the report, the tables and a Touchstone file, all or none."""
    return write_folder(Path(folder), channel_files(analysis), "channel")


def _band(channel: Channel, files: Sequence[Measurement]) -> tuple[float, list[Notice]]:
    narrowest = min(files, key=lambda each: each.network.f[-1], default=None)
    if narrowest is None or narrowest.network.f[-1] >= channel.stop:
        return channel.stop, []
    top = float(narrowest.network.f[-1])
    if top < channel.signal.bit_rate / 2:
        raise InputError(
            f"{narrowest.source.name}: it ends at {hertz(top)}, below half the bit rate. Use a wider sweep, or a "
            "lower signal.bit_rate."
        )
    return top, []


def _predicted(trace: Trace, top: float) -> Prediction:
    stackup = replace(read_coupon(trace.stackup), sweep=Sweep(0.0, top, 2))
    return predict_line(stackup, read_result(trace.materials, trace.coupon) if trace.materials else None)


def _line_notices(line: Prediction) -> list[Notice]:
    notices = list(line.warnings)
    if any(each.form != CAUSAL and each.model != "smooth" for each in line.materials.roughness.values()):
        message = "Its roughness is not causal. If its Dk makes up for that, the causal case counts the delay twice."
        notices.append(Notice("form-changed", message))
    return [notice.about(line.stackup.name) for notice in notices]


def _cascaded(
    parts: Sequence[PlacedTrace | PlacedBlock], f: Real, copper: Callable[[Materials], Materials], is_differential: bool
) -> Complex:
    def network(part: PlacedTrace | PlacedBlock) -> Complex:
        if isinstance(part, PlacedBlock):
            s = part.at(f)
            if part.mode == DIFFERENTIAL:
                return pair_of(s)
        else:
            materials = copper(part.line.materials)
            modes = [each.line(np.maximum(f, NEARLY_DC), materials) for each in part.line.solved]
            s = reordered(line_parameters(modes, part.length))
        return pair_of(s, s) if is_differential and s.shape[-1] == 2 else s

    whole = cascade(map(network, parts))
    whole[0] = whole[0].real
    return whole


def _cut_edge(channel: Channel, top: float, through: float) -> list[Notice]:
    left = through * float(edge_spectrum(np.asarray(top), channel.signal.rise_time))
    message = (
        f"The band ends at {hertz(top)}, where {100 * left:.0f} % of the edge's spectrum still gets through, so the "
        "waveforms ring. Use a slower signal.rise_time, or a wider band."
    )
    return [Notice("edge-cut", message)] if left > LARGEST_CUT else []
