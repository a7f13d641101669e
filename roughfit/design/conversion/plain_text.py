"""Text that any netlist, table or material library can hold."""

import re
import unicodedata

SPELLED = str.maketrans({"µ": "u", "μ": "u", "Ω": "ohm", "√": " sqrt ", "·": "*", "−": "-", "±": "+-", "γ": "gamma"})


def plain(text: str) -> str:
    """One line of printable ASCII, with nothing that could end a comment or join the next line to it."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text.translate(SPELLED)) if not unicodedata.combining(c))
    return re.sub("-{2,}", "-", re.sub(r"[^ -~]|[\\$'<>&]", _stand_in, " ".join(letters.split())))


def _stand_in(match: re.Match[str]) -> str:
    return "`" if match[0] == "'" else "?"
