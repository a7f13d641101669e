"""Text made safe for the comments of a file that another program reads."""

import textwrap
from collections.abc import Iterable

from roughfit.design.conversion.plain_text import plain
from roughfit.errors import Notice


def comment_lines(sentences: Iterable[str]) -> list[str]:
    """Wrapped so that only our own words begin a line, since some readers take a comment's start as a keyword."""
    return [line for each in sentences for line in textwrap.wrap(plain(each), 100, subsequent_indent="... ")]


def warning_sentences(notices: Iterable[Notice]) -> list[str]:
    return [f"Warning ({notice.code}): {notice.message}" for notice in notices]
