"""Touchstone output."""

import skrf


def touchstone(network: skrf.Network, *comments: str) -> str:
    """Version 1 text. The comments are roughfit's own words, never a user's."""
    plain = skrf.Network(frequency=network.frequency, s=network.s, z0=network.z0, name="line")
    plain.frequency.unit = "GHz"
    digits = {"format_spec_A": "{:.9g}", "format_spec_B": "{:.9g}", "format_spec_freq": "{:.12g}"}
    body = plain.write_touchstone(return_string=True, skrf_comment=False, **digits)
    return "".join(f"! {comment}\n" for comment in comments) + body
