"""What the title of a column means: which trace it holds, and which part of it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from roughfit.inputs.networks.traces import TRACE_NAME, trace_name, waves

FORWARD, REVERSE = "forward", "reverse"
# Such as "S(2,1)", "S[2][1]", "St(Trace_T2,Trace_T1)" and "S(2:1,1:1)", or "S2,1", "S2(1),1(1)" and "S_21".
_BRACKETED = re.compile(r"(?<![a-z])s([dcs]{2}|t)? ?[(\[{] ?([\w:. -]+?) ?(?:[,;]|\]\[) ?([\w:. -]+?) ?[)\]}]")
_PARTED = re.compile(r"(?<![a-z])s([dcs]{2})?_?\{?(\d\d?(?=\(1\)|[,_]\d)|\d)(?:\(1\))?[,_]?((?<=[,_])\d\d?|\d)(?!\d)")
# A ratio of receivers at the port that is not driven, such as "a2/b2,1", "a2D1/b2D1" or "R2/B,1".
_SWITCH_TERMS = {
    FORWARD: re.compile(r"a2(?:\(?[dp]1\)?)? ?/ ?b2|\br2/b\b|(?:gamma|switch)[ _]?f(?:orward|wd)?(?![a-z])"),
    REVERSE: re.compile(r"a1(?:\(?[dp]2\)?)? ?/ ?b1|\br1/a\b|(?:gamma|switch)[ _]?r(?:everse|ev)?(?![a-z])"),
}
_BALANCED_PORT = re.compile(r"(?:(d)iff|(c)omm)[a-z_ ]*(\d)")
# In order of precedence, since "Log Mag (dB)" is no linear magnitude. An "angle" has no unit.
PARTS = {
    "rad": {"rad", "radian", "radians"},
    "deg": {"deg", "degree", "degrees"},
    "angle": {"ang", "angle", "cang", "phase", "pha", "ph", "arg", "uphase"},
    "db": {"db", "log", "logmag", "mlog", "dbmag"},
    "re": {"re", "real"},
    "im": {"im", "imag", "imaginary"},
    "mag": {"mag", "magnitude", "lin", "linear", "linmag", "mlin", "abs", "amplitude"},
}


class Column(NamedTuple):
    """`trace` is a name such as "s21", or a switch term's direction. `part` is a key of `PARTS`, or empty."""

    trace: str
    part: str


def column_meanings(titles: Sequence[str], numbered_traces: Sequence[str] = ()) -> list[Column | None]:
    """What each column holds, if it is part of a trace.

    `numbered_traces` names the traces of titles that only count them, as Anritsu's "LOGMAG1" and "PHASE1.DEG" do.
    """
    # R&S's older titles run the words together, as in "reTrc1_S21".
    lowered = [re.sub(r"^(re|im|db|mag|ang)(?=s[dc\d])", r"\1 ", each.lower().replace("trc", " ")) for each in titles]
    labels = {label for title in lowered for match in _BRACKETED.finditer(title) for label in match.group(2, 3)}
    ports = _port_numbers(labels)
    columns: list[Column | None] = []
    for title in lowered:
        trace, rest = _trace_in(title, ports)
        count = re.fullmatch(r"[a-z]+(\d{1,2})(?:\.[a-z]+)?", title)
        if not trace and count and 0 < int(count[1]) <= len(numbered_traces):
            trace, _ = _trace_in(numbered_traces[int(count[1]) - 1].lower(), {})
        words = set(re.findall("[a-z]+", rest.replace("°", " deg ").replace("∠", " angle ").replace("|", " mag ")))
        part = next((part for part, spellings in PARTS.items() if words & spellings), "")
        is_other = words & {"mem", "memory", "freq", "frequency"}
        columns.append(Column(trace, part) if trace and not is_other else None)
    return columns


def _trace_in(title: str, ports: dict[str, tuple[str, int]]) -> tuple[str, str]:
    """The trace that a title names, if any, and the rest of the title."""
    for direction, pattern in _SWITCH_TERMS.items():
        if pattern.search(title):
            return direction, pattern.sub(" ", title)
    if (match := _BRACKETED.search(title)) and match[2] in ports:
        response, stimulus = ports[match[2]], ports[match[3]]
        if match[1] not in (None, "t"):
            response, stimulus = (match[1][0], response[1]), (match[1][1], stimulus[1])
    elif match := _PARTED.search(title):
        modes = match[1] or "ss"
        response, stimulus = (modes[0], int(match[2])), (modes[1], int(match[3]))
    elif match := TRACE_NAME.search(title):
        response, stimulus = waves(match[0])
    else:
        return "", title
    name = trace_name(response, stimulus)
    return name if TRACE_NAME.fullmatch(name) else "", title.replace(match[0], " ")


def _port_numbers(labels: set[str]) -> dict[str, tuple[str, int]]:
    """The mode and number of each port that a solver calls by name. They are counted in their natural order."""
    balanced = {label: _BALANCED_PORT.fullmatch(label) for label in labels}
    ports = {label: (match[1] or match[2], int(match[3])) for label, match in balanced.items() if match}
    others = sorted(labels - set(ports), key=lambda label: re.sub(r"\d+", lambda digits: digits[0].zfill(9), label))
    return ports | {label: ("s", number) for number, label in enumerate(others, start=1)}
