"""A user's response spectrum: a column of periods in s, and one of accelerations."""

import re
from collections.abc import Iterator
from pathlib import Path

from tunnelkit.core.checks import Array, InputError
from tunnelkit.files.acceleration import choose_unit, to_si, unknown_unit, without_quantities
from tunnelkit.files.headings import ACCELERATION, FREQUENCY, INDEX, NOT_ACCELERATION, PERIOD, says, seconds
from tunnelkit.files.records.titles import check_acceleration, check_unscaled, says_vertical
from tunnelkit.files.table import NumberTable, matrix, number_table
from tunnelkit.seismic.motion.spectra import STANDARD_DAMPING, TabulatedSpectrum

GREATEST_ACCELERATION = 1000.0
"""The limit on a spectrum's acceleration, in m/s².

No design spectrum comes near it, and 2,500 that was meant as 2.5 passes it.
"""
_NAMED = (
    r"(?<![a-z])h|damp(?:ing|ed)?(?:[ _](?:ratio|factor))?|減衰(?:定数|比|率)?|阻尼比?|[ξζβ]|\b(?:xi|zeta)"
)
_NAMED += r"|dämpfung\w*|amortissement|smorzamento|amortiguamiento"
_DAMPING = (
    rf"(?:{_NAMED})\s*(?:\(%\))?\s*(?:[=:]|of)?\s*(\d+,\d+(?=\s*%)|0,\d+|\d*\.?\d+)(?![\d.]*\s*(?:k?m|ft)\b)\s*(%?)",
    r"(\d*[.,]?\d+)\s*(%)[\s-]*(?:damp|dämpf|減衰|阻尼)",
)
_DAMPING_ALONE = r"(?<![\d.,])(\d+(?:[.,]\d+)?)\s*(%)(?!\s*(?:g\b|in\b|/|pe\b|prob))|^(0[.,]\d+)()$"
"""Matches a bare damping in the heading of the accelerations, where "2% in 50 years" is a probability."""
_DERIVED = r"(?<![a-z])(log(10)?|ln)(?![a-z])|/\s*\(?(a_?g|pga|t_?[a-d0ps])\b|normali[sz]ed|応答倍率|正規化"
_LIKE_A_UNIT = r"[a-zμ]{1,3}/s(?:ec)?\S*|%|a\.? ?u\.?|ratio|dimensionless|無次元"
_VERTICAL_THING = (
    r"vertical +(?!design|elastic|response|spectr|comp|motion|acc|dir|ground|seismic|earthq|target|uniform"
    r"|pseudo|uhs|p?s[ae]\b|ud\b|h\b|damp)[a-z]+"
)
"""Matches a vertical thing such as a shaft, whose spectrum is still horizontal."""


def _dampings(text: str, forms: tuple[str, ...]) -> Iterator[float]:
    for form in forms:
        for found in re.finditer(form, text, re.IGNORECASE):
            number = float((found[1] or found[0]).replace(",", "."))
            # H24 is a year of Heisei, β = 2.25 an amplification, and 84 % a percentile.
            if not re.fullmatch(r"H[1-3]\d\s*|β\D*[1-9][\d.]*\s*|[5-9]\d\s*%", found[0]):
                yield number / (100 if "%" in found[0] or number >= 1 else 1)


def _check_damping(heading: str, titles: list[str], damping: float, path: Path) -> None:
    """Refuse a spectrum that states another damping than the motion's.

    The column's own heading decides; if it states none, every title must agree.
    """
    own = list(_dampings(heading, (*_DAMPING, _DAMPING_ALONE)))
    for stated in own[:1] or _dampings("\n".join(titles), _DAMPING):
        if abs(stated - damping) > 1e-9:
            raise InputError(
                f"{path}: states a damping of {stated:g}, but the motion's is {damping:g}; give damping"
            )


def _damping_beside_count(cells: list[str], points: int) -> float | None:
    """The damping, if the cells are a usual one and the count of the `points`, in either order."""
    if len(cells) == 2:
        for count, other in (cells, cells[::-1]):
            if count == str(points) and re.fullmatch(r"\d*[.,]?\d+", other):
                number = float(other.replace(",", "."))
                if 0 < number <= 0.2 or number in (1, 2, 3, 5, 7, 10, 15, 20):
                    return number / (100 if number >= 1 else 1)
    return None


def _check_first_point(table: NumberTable, values: Array, path: Path) -> None:
    """Refuse a first line that could be a bare damping and count, with which some programs start.

    Only a heading shows that the line is a point.
    """
    if table.find(PERIOD) or values.shape[1] != 2 or len(values) < 3:
        return
    line, cells = table.rows[0]
    # A count that does not fit the points may still tower over them.
    towers = cells[1].isdigit() and 0 < values[0, 0] <= 0.2 and values[0, 1] > 3 * values[1:, 1].max()
    if towers or _damping_beside_count(cells, len(values) - 1):
        raise InputError(
            f'{path}, line {line}: "{" ".join(cells)}" could be a point, or a damping and a count of points;'
            ' if it is a point, put "Period,Sa" above it; if not, remove it and give damping'
        )


def _check_horizontal(heading: str, titles: list[str], path: Path) -> None:
    for lines in ([heading], titles):
        lines = [re.sub(_VERTICAL_THING, " ", line.lower().replace("_", " ")) for line in lines]
        # Standing alone, these words can only be the direction.
        alone = r"\b(?:鉛直|上下|垂直|vert)\b|(?:鉛直|上下|垂直)(?=地震|震度|加速度|応答|スペクトル)"
        if says_vertical([re.sub(alone, " vertical ", line) for line in lines]):
            raise InputError(
                f"{path}: says that it is vertical, but the analyses take a spectrum as horizontal; give the"
                ' horizontal one, or, if this is it, write "horizontal" in its heading'
            )


def parse_spectrum(
    text: str, path: Path, *, unit: str | None = None, damping: float = STANDARD_DAMPING
) -> TabulatedSpectrum:
    table = number_table(text, path)
    values = matrix(table.rows, path, usual="")
    table.check_heading(values.shape[1], path)
    heading = table.heading or [""] * values.shape[1]
    # A filter's "25 Hz" in an earlier title does not name the axis.
    earlier = [title for title in table.titles[:-1] if not says(r"\d ?hz", title)]
    above = table.heading or [*earlier, *table.titles[-1:]]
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
    if derived := next((x for x in (heading[periods], heading[others[0]]) if says(_DERIVED, x)), None):
        raise InputError(f'{path}: lists "{derived}", a ratio or a logarithm; give the values themselves')
    check_acceleration(heading[others[0]], table.titles, path)
    _check_horizontal(heading[others[0]], table.titles, path)
    check_unscaled(table.titles, path)
    table.check_labels(path)
    _check_first_point(table, values, path)
    bare = (
        _damping_beside_count(re.split(r"[\s;]+|,(?=\d*\.|\d+$)", x.strip()), len(values))
        for x in table.titles
    )
    _check_damping(heading[others[0]], [*table.titles, *(f"h={x}" for x in bare if x)], damping, path)
    # "PGA = 300 gal" does not say in what unit the spectrum is.
    unit = choose_unit(path, unit, heading[others[0]], list(map(without_quantities, table.titles)))
    # A spectrum carries no warnings. Brackets may also hold its damping, its direction or a remark.
    if re.fullmatch(_LIKE_A_UNIT, own := unknown_unit(heading[others[0]]), re.IGNORECASE):
        raise InputError(f'{path}: has "{own}" in its heading, which is not a known unit of acceleration')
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
