"""Telling a record by its column of time, whatever its titles and its other columns are called."""

import re
from itertools import pairwise

from tunnelkit.files.numerals import narrow

LONGEST_STEP = 0.05
"""The longest time step of a record, in s. The readings of a sounding or of a survey are further apart."""
_HEADING = r"\W*(time|t|sec|時間|時刻|経過時間|秒)(?![a-z])(?!\s*[:=])"
_FIRST_NUMBER = r"\s*(\d*\.?\d+(?:e[-+]?\d\d?)?)[\s,;]"


def has_fast_clock(text: str) -> bool:
    """Whether a heading near the top starts with time, over times that rise as a record's do."""
    lines = narrow(text[:20_000]).lower().split("\n")[:50]
    for index, line in enumerate(lines):
        if re.match(_HEADING, line):
            starts = (re.match(_FIRST_NUMBER, row) for row in lines[index + 1 : index + 9])
            steps = [b - a for a, b in pairwise(float(start[1]) for start in starts if start)]
            if len(steps) > 3 and all(0 < step < LONGEST_STEP + 1e-9 for step in steps):
                return True
    return False
