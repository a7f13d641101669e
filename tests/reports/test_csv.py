import csv
import io

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from roughfit.reports.common.tables import csv_text


def test_numbers_gaps_and_quotes():
    table = pd.DataFrame({"f": [1e9, -1 / 3], "gap": [np.nan, 2.0], "n": [1, -2], "=name": ['a, "b"', None]})
    assert csv_text(table) == 'f,gap,n,\'=name\n1000000000,,1,"a, ""b"""\n-0.3333333333,2,-2,\n'


@given(st.text('=+-@ \t\r\n\0,"a1', max_size=6))
def test_any_text_stays_one_cell_and_is_no_formula(text):
    _, row = csv.reader(io.StringIO(csv_text(pd.DataFrame({"name": [text], "value": [1.5]})), newline=None))
    assert row[1:] == ["1.5"]
    assert not row[0].lstrip(" ").startswith(tuple("=+-@\t"))
