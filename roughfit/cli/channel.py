"""`roughfit channel`."""

from pathlib import Path
from typing import Annotated

import typer

from roughfit.cli.console import Output, say, say_written


def channel(
    file: Annotated[Path, typer.Argument(metavar="CHANNEL", help="A file with [[segment]] tables and [signal].")],
    output: Output = Path("roughfit-channel"),
) -> None:
    """Cascade modelled lines and Touchstone blocks into a channel.

    Shows insertion and return loss, TDR, impulse and pulse response and an NRZ eye, for smooth,
    non-causal and causal roughness. There is no equalization.

    \b
    A channel file:
      [[segment]]
      stackup = "card.toml"
      length = "3 in"
      materials = "results/result.json"   # optional
      [[segment]]
      file = "connector.s4p"
      [signal]
      bit_rate = "28 Gb/s"
      [measured]                          # optional
      file = "whole.s4p"
    """
    from roughfit.reports.channel.files import channel_summary
    from roughfit.workflows.channel import model_channel, write_channel

    analysis = model_channel(file)
    written = write_channel(analysis, output)
    say(channel_summary(analysis))
    say_written(written)
