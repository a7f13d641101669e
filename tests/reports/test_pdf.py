import html
import re
import sys
from pathlib import Path

import pytest

from tests.support import edit


@pytest.mark.slow
def test_the_pdf_holds_every_word_of_the_report(run, coupon_file):
    pytest.importorskip("svglib")
    pypdf = pytest.importorskip("pypdf")
    edit(coupon_file, 'name = "', 'name = "<b>R&D</b> <img src=x> Ω ')
    assert run("fit", coupon_file, "--model", "huray", "--pdf", "-o", "out").status == 0
    printed = " ".join(page.extract_text() for page in pypdf.PdfReader("out/report.pdf").pages)
    assert "<b>R&D</b> <img src=x> Ω" in printed
    body = Path("out/report.html").read_text(encoding="utf-8").partition("<body>")[2]
    words, letters = html.unescape(re.sub("<[^>]+>", " ", body)).split(), "".join(printed.split()).lower()
    assert len(words) > 500
    assert [word for word in words if word.lower() not in letters] == []
    # The plots are drawn, with their text as text.
    assert printed.count("Frequency (GHz)") >= 8


def test_without_the_extra_nothing_is_fitted_or_written(run, coupon_file, monkeypatch):
    monkeypatch.setitem(sys.modules, "svglib", None)
    outcome = run("fit", coupon_file, "--pdf", "-o", "out")
    assert outcome.status == 2 and 'pip install ".[pdf]"' in outcome.err
    assert not Path("out").exists()
