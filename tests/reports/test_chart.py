import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughfit.reports.chart import Figure
from roughfit.reports.chart.scale import Scale

SVG = "{http://www.w3.org/2000/svg}"


def value(label):
    return float(label.replace("\N{MINUS SIGN}", "-"))


def paths(figure, colour):
    found = ElementTree.fromstring(figure.svg()).iter(SVG + "path")
    return [each.get("d") for each in found if each.get("stroke") == colour]


@given(st.floats(-1e6, 1e6), st.floats(1e-9, 1e6), st.integers(4, 9), st.booleans())
def test_each_tick_is_in_range_and_says_its_own_value(start, span, most, log):
    scale = Scale(margin=0.05, log=log)
    scale.include(np.array([start, start + span]))
    ticks, (low, high) = scale.ticks(most), scale.limits
    assert 1 <= len(ticks) <= 10
    for label, place in ticks.items():
        assert -1e-6 <= scale.share(place) <= 1 + 1e-6
        assert value(label) == pytest.approx(place, abs=1e-3 * (high - low))


@pytest.mark.parametrize("log", [False, True])
def test_a_curve_reads_true_against_the_printed_ticks(log):
    figure, y = Figure(8, 3), [0.3, 7.0, 41.0]
    (axes,) = figure.row(1)
    axes.line([1, 2, 3], y, "red")
    axes.y.log = log
    labels = [
        each for each in ElementTree.fromstring(figure.svg()).iter(SVG + "text") if each.get("text-anchor") == "end"
    ]
    heights = [float(re.findall(r"[\d.]+", each.get("transform"))[1]) for each in labels]
    straight = np.log if log else np.asarray
    ruler = np.polyfit(heights, straight([value(each.text) for each in labels]), 1)
    drawn = np.array(re.findall(r"[\d.]+", paths(figure, "red")[0]), float)[1::2]
    assert np.polyval(ruler, drawn) == pytest.approx(straight(y), abs=0.01)


def test_missing_values_break_a_line_and_words_stay_words():
    figure = Figure(8, 3)
    (axes,) = figure.row(1)
    axes.line(range(5), [1, 2, np.nan, 3, np.inf], "red", "<script>&")
    axes.line([], [], "blue")
    assert paths(figure, "red")[0].count("M") == 2
    assert not re.search("nan|inf", figure.svg())
    assert "<script>&" in [each.text for each in ElementTree.fromstring(figure.svg()).iter(SVG + "text")]
