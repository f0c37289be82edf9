"""A record of a load: a column of times, and one of kN/m or kPa."""

import re
from dataclasses import dataclass
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.core.result import Caution
from tunnelkit.files.headings import bracketed, says
from tunnelkit.files.multiples import (
    FRACTION,
    POWER,
    check_calibrated,
    check_factor,
    declared,
    refuse_multiple,
)
from tunnelkit.files.records.columns import read_columns
from tunnelkit.files.records.series import check_fillers
from tunnelkit.files.records.titles import check_unscaled
from tunnelkit.files.sheet import split_unit
from tunnelkit.files.units import unit_factor
from tunnelkit.vibration.loads import LoadHistory

_FORCE = r"(?:[km]?n|tf|tonf|kgf|kips?|lbf?)"
_LENGTH = r"(?:[cm]?m|ft|in)(?:\^?2)?"
_UNIT = rf"(?<![A-Za-z/])(?i:{_FORCE}(?:/|_per_|_){_LENGTH}|[kmg]?pa|[pk]s[if]|[pk]lf|kn|tf|kips?)"
_UNIT += r"(?![A-Za-z\d/])"
USUAL_STEP = 0.05
"""The longest usual time step, in s. A load with a longer one holds nothing above 10 Hz."""
_WARNINGS = {
    "motions.warning.across": "vibration.warning.across",
    "motions.warning.label": "vibration.warning.label",
    "motions.warning.first_zero": "vibration.warning.first_zero",
}


@dataclass(frozen=True, kw_only=True)
class LoadFile(LoadHistory):
    """A load, and its reader's doubts."""

    warnings: tuple[Caution, ...] = ()


def _spelt(unit: str) -> str:
    return split_unit(f"({re.sub('_(per_)?', '/', unit)})")[1]


def _stated_units(heading: str, titles: list[str], wanted: str, path: Path) -> list[str]:
    """The units that the file states: in the heading, or else after "Unit:", or else in titles about the
    load.
    """
    for text in (heading, *declared(titles)):
        check_factor(text, path)
        if found := re.search(rf"(?:^|[(\[])\s*{POWER}\s*{_UNIT}|(?:{FRACTION})\s*{_UNIT}", text):
            raise refuse_multiple(found[0], path)
    if (own := bracketed(heading)) and not own.isdigit():
        return [_spelt(own)]
    # "Units: kN, m, s" is a system, in which a load is kN/m or kN/m2.
    system = rf"(?i)(?<![\w/])({_FORCE}) *[,;] *([cm]?m|ft|in)(?![\w/])"
    phrases = re.sub(system, r"\1/\g<2>" + ("2" if wanted == "kPa" else ""), "\n".join(declared(titles)))
    units = re.findall(_UNIT, heading) or re.findall(_UNIT, phrases)
    if not units:
        check_calibrated([heading, *declared(titles)], path)
    about = [line for line in titles if says("load|force|pressure|荷重|載重", line)]
    units = units or re.findall(rf"(?<!\d)(?<!\d ){_UNIT}", "\n".join(about))
    return list(dict.fromkeys(map(_spelt, units)))


def parse_load(
    text: str, path: Path, *, wanted: str, unit: str | None = None, time_step: float | None = None
) -> LoadFile:
    """Read a load's history in the `wanted` unit.

    The file's own unit is in its heading or a title, or is given; it is never guessed.
    """
    found = read_columns(text, path)
    if len(found.channels) > 1:
        raise InputError(
            f"{path}: must have one column of loads, beside any of times; it has {len(found.channels)}"
        )
    check_fillers(found.channels[0].values, path)
    check_unscaled(found.titles, path)
    stated, *more = _stated_units(found.channels[0].heading, found.titles, wanted, path) or [""]
    if more:
        raise InputError(
            f"{path}: states several units ({', '.join([stated, *more])}); put one in its heading"
        )
    factors = []
    for name in filter(None, (unit, stated)):
        try:
            factors.append(unit_factor(name, wanted))
        except InputError as error:
            raise InputError(f'{path}: the unit "{name}" {error}') from None
    if not factors:
        raise InputError(f'{path}: states no unit; give unit, such as "{wanted}"')
    if abs(factors[0] / factors[-1] - 1) > 1e-9:
        raise InputError(f'{path}: unit = "{unit}", but the file states {stated}')
    step = found.step(time_step, path)
    warnings = [Caution(_WARNINGS.get(each.key, each.key), each.values) for each in found.warnings]
    if time_step is None and step > USUAL_STEP:
        warnings.append(Caution("vibration.warning.step", {"step": step}))
    try:
        return LoadFile(
            values=factors[0] * found.channels[0].values, time_step=step, warnings=tuple(warnings)
        )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
