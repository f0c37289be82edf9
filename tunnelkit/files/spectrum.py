"""A user's response spectrum: a column of periods in s, and one of accelerations."""

import re
from pathlib import Path

from tunnelkit.checks import InputError
from tunnelkit.files.acceleration import choose_unit, to_si
from tunnelkit.files.headings import ACCELERATION, FREQUENCY, INDEX, NOT_ACCELERATION, PERIOD, says, seconds
from tunnelkit.files.table import matrix, number_table
from tunnelkit.seismic.motion.spectra import STANDARD_DAMPING, TabulatedSpectrum

GREATEST_ACCELERATION = 1000.0
"""In m/s². No design spectrum comes near it, and 2,500 that was meant as 2.5 passes it."""
_DAMPING = (
    r"(?:\bh|damping(?: ratio)?|減衰(?:定数|比)?|[ξζ])\s*[=:]?\s*(\d+,\d+(?=\s*%)|0,\d+|\d*\.?\d+)\s*(%?)",
    r"(\d*[.,]?\d+)\s*(%)[\s-]*(?:damp|減衰)",
)


def _check_damping(text: str, damping: float, path: Path) -> None:
    if found := next(filter(None, (re.search(form, text, re.IGNORECASE) for form in _DAMPING)), None):
        number = float(found[1].replace(",", "."))
        stated = number / (100 if found[2] or number >= 1 else 1)
        if abs(stated - damping) > 1e-9:
            raise InputError(
                f"{path}: states a damping of {stated:g}, but the motion's is {damping:g}; give damping"
            )


def parse_spectrum(
    text: str, path: Path, *, unit: str | None = None, damping: float = STANDARD_DAMPING
) -> TabulatedSpectrum:
    table = number_table(text, path)
    values = matrix(table.rows, path, usual="")
    table.check_heading(values.shape[1], path)
    heading = table.heading or [""] * values.shape[1]
    above = table.heading or table.titles[-1:]
    if any(says(FREQUENCY, cell) for cell in above) and not any(says(PERIOD, cell) for cell in above):
        raise InputError(f"{path}: lists frequencies; a spectrum needs periods, in s")
    named = table.find(rf"{ACCELERATION}|\bp?sa\b")
    periods, *more = [index for index in table.find(PERIOD) if index not in named] or [0]
    unwanted = {periods, *table.find(rf"{NOT_ACCELERATION}|{INDEX}|\bp?s[vd]\b")}
    others = named or [index for index in range(len(heading)) if index not in unwanted]
    # Among three columns or more, one word of a title is too little to choose by.
    unsure = more or periods in table.find(INDEX) or (len(heading) > 2 and not table.find(PERIOD))
    if len(others) != 1 or others == [periods] or unsure:
        raise InputError(f"{path}: must have one column of periods and one of accelerations")
    _check_damping("\n".join([heading[others[0]], *table.titles]), damping, path)
    unit = choose_unit(path, unit, heading[others[0]], table.titles)
    if values[0, periods] > values[-1, periods]:
        values = values[::-1]
    period = seconds(heading[periods], path) * values[:, periods]
    acceleration = to_si(unit, path) * values[:, others[0]]
    if acceleration.max() >= GREATEST_ACCELERATION:
        raise InputError(
            f"{path}: reaches {acceleration.max():g} m/s² when read in {unit}, and must stay below"
            f" {GREATEST_ACCELERATION:g}; check its unit and its decimal marks"
        )
    try:
        return TabulatedSpectrum(period=period, acceleration=acceleration, damping=damping)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
