"""A report as PDF. Its libraries come with the `pdf` extra, and load only when asked for."""

from importlib.util import find_spec

from roughfit.errors import InputError


def require_pdf() -> None:
    if not all(find_spec(name) for name in ("reportlab", "svglib")):
        raise InputError(
            "--pdf needs roughfit's pdf extra. In roughfit's folder, run: pip install \".[pdf]\". "
            "Or leave --pdf out, and print report.html from a browser."
        )


def pdf_of(page: str) -> bytes:
    """One of roughfit's HTML pages, laid out on A4."""
    require_pdf()
    from roughfit.reports.pdf.layout import laid_out

    return laid_out(page)
