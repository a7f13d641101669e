"""Text made safe for the comments of a file that another program reads."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable

from roughfit.errors import Notice

SPELLED = str.maketrans({"µ": "u", "μ": "u", "Ω": "ohm", "√": " sqrt ", "·": "*", "−": "-", "±": "+-", "γ": "gamma"})


def plain(text: str) -> str:
    """One line of printable ASCII, with nothing that could end a comment or join the next line to it."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text.translate(SPELLED)) if not unicodedata.combining(c))
    return re.sub("-{2,}", "-", re.sub(r"[^ -~]|[\\$'<>&]", _stand_in, " ".join(letters.split())))


def _stand_in(match: re.Match[str]) -> str:
    return "`" if match[0] == "'" else "?"


def comment_lines(sentences: Iterable[str]) -> list[str]:
    """Wrapped so that only our own words begin a line, since some readers take a comment's start as a keyword."""
    return [line for each in sentences for line in textwrap.wrap(plain(each), 100, subsequent_indent="... ")]


def warning_sentences(notices: Iterable[Notice]) -> list[str]:
    return [f"Warning ({notice.code}): {notice.message}" for notice in notices]
