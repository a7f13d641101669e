"""The blocks of an HTML page, flowed onto pages. Both reports come from one template, so they cannot differ."""

import base64
import io
from collections.abc import Iterator
from typing import Any

import lxml.html
from reportlab.lib.pagesizes import A4
from reportlab.platypus import HRFlowable, KeepTogether, PageBreak, Paragraph, SimpleDocTemplate, Table
from svglib.svglib import svg2rlg

from roughfit.reports.pdf.tables import table
from roughfit.reports.pdf.text import ACCENT, CLEAR, FAIL, FONT, INK, SOFT, WARN, classes, load_fonts, markup, style

MARGIN, FRAME_PADDING = 42.0, 6.0
WIDTH = A4[0] - 2 * (MARGIN + FRAME_PADDING)
BOXES = {
    "warning": (WARN, "#fff6e5"),
    "clear": (CLEAR, "#f0f7f1"),
    "validated": (CLEAR, "#f0f7f1"),
    "caution": (WARN, "#fff6e5"),
    "rejected": (FAIL, "#fdecec"),
}
CONTAINERS = ("header", "div", "section", "details", "ul", "ol")


def laid_out(page: str) -> bytes:
    load_fonts()
    root, stream = lxml.html.document_fromstring(page), io.BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    document = SimpleDocTemplate(stream, pagesize=A4, title=root.findtext(".//title"), author="", **margins)
    document.build(_headed(list(_blocks(root.body))), onFirstPage=_number, onLaterPages=_number)
    return stream.getvalue()


def _number(canvas: Any, document: Any) -> None:
    canvas.setFont(FONT, 7)
    canvas.setFillColor(SOFT)
    canvas.drawCentredString(A4[0] / 2, MARGIN / 2, str(document.page))


def _headed(blocks: list[Any]) -> list[Any]:
    """A figure comes as a list, and stays on one page with any heading before it."""
    story: list[Any] = []
    for block in blocks:
        if isinstance(block, list):
            heading = [story.pop()] if story and story[-1].getKeepWithNext() else []
            block = KeepTogether(heading + block)
        story.append(block)
    return story


def _blocks(parent: Any) -> Iterator[Any]:
    for element in parent.iterchildren("*"):
        kinds = classes(element)
        if "signatures" in kinds:
            cells = [cell for each in element for cell in (Paragraph(markup(each), style(7.5, SOFT)), "")]
            rules = [("LINEABOVE", (column, 0), (column, 0), 0.6, INK) for column in range(0, len(cells), 2)]
            yield Table([cells], [WIDTH / len(element) - 20, 20] * len(element), style=rules, spaceBefore=40)
        elif element.tag in CONTAINERS:
            yield from _blocks(element)
            if element.tag == "header":
                yield HRFlowable("100%", 1.5, color=ACCENT, spaceBefore=3)
        elif element.tag == "table":
            if element.find(".//tr") is not None:
                yield table(element, WIDTH)
        elif element.tag == "figure":
            yield list(_blocks(element))
        elif element.tag == "img":
            yield _drawing(element.get("src"))
        elif kinds & BOXES.keys():
            edge, fill = BOXES[min(kinds & BOXES.keys())]
            look = [("BACKGROUND", (0, 0), (0, 0), fill), ("LINEBEFORE", (0, 0), (0, 0), 3, edge)]
            yield Table([[Paragraph(markup(element), style())]], [WIDTH], style=look, spaceBefore=4, splitInRow=1)
        else:
            if "chapter" in kinds:
                yield PageBreak()
            yield _paragraph(element, kinds | classes(parent))


def _paragraph(element: Any, kinds: set[str]) -> Paragraph:
    text = markup(element)
    if element.tag == "h1":
        return Paragraph(text, style(16, bold=True))
    if element.tag in ("h2", "h3", "summary"):
        size, colour = (13.0, INK) if "chapter" in kinds else (11.0 if element.tag == "h2" else 9.0, ACCENT)
        return Paragraph(text, style(size, colour, bold=True, spaceBefore=13, spaceAfter=3, keepWithNext=True))
    if "kind" in kinds:
        return Paragraph(text.upper(), style(7.5, ACCENT, bold=True))
    is_soft = "note" in kinds or element.tag == "figcaption"
    size, colour = (7.5, SOFT) if is_soft else (8.5, INK)
    if element.tag == "li":
        return Paragraph(text, style(size, colour, leftIndent=10, bulletFontName=FONT, bulletFontSize=size), "•")
    return Paragraph(text, style(size, colour, spaceBefore=3, spaceAfter=3))


def _drawing(address: str) -> Any:
    drawing = svg2rlg(io.BytesIO(base64.b64decode(address.partition(",")[2])))
    scale = WIDTH / drawing.width
    drawing.scale(scale, scale)
    drawing.width, drawing.height = WIDTH, drawing.height * scale
    return drawing
