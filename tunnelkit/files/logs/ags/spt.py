"""The group ISPT. N is for the main drive, and firms write a refusal in many ways."""

import re
from dataclasses import dataclass

from tunnelkit.core.result import Caution
from tunnelkit.files.logs.ags.groups import GroupRow
from tunnelkit.files.logs.ags.spt_text import (
    INCREMENT,
    SEATING,
    STOPPING_BLOWS,
    Drive,
    Seating,
    main_drive,
    seating_alone,
)
from tunnelkit.files.logs.borehole import FULL_DRIVE, Spt, blow_count, reading, spt_warnings

REFUSAL = 50
BOUNCING_BLOWS = 10
"""ASTM D1586 ends a test when so many blows do not advance the sampler."""
_INCH_SLACK = 0.005
"""The slack in a drive's length, in m. Six and twelve inches are a little more than 150 and 300 mm."""
_SANK = r"\b(sank|sunk|w\.?o\.?[hr]\b|self.weight|own weight|weight of (the )?(rod|hammer))"
_REFUSED = r"refus|bounc|no (further )?penetration(?! resist)|\bn\s*=\s*r\b|^\W*r(ef)?\W*$"


def _length(row: GroupRow, key: str) -> float | None:
    """A penetration in m. Older files, and Hong Kong's, give it in m and do not say so."""
    number = reading(row.text(key))
    if number is not None and 0 < number < 1 and row.group.units.get(key, "").lower() in ("", "mm"):
        return number
    return row.number(key, "m", "mm")


@dataclass(frozen=True)
class _Columns:
    """The blows and the length of each of six increments, and the length of the whole test."""

    blows: list[float | None]
    lengths: list[float | None]
    whole: float | None

    @property
    def seating_steps(self) -> int:
        """The number of increments in the seating drive: one if they are of 150 mm, and two if of 75 mm."""
        first, second = (length or 0 for length in self.lengths[:2])
        three = None not in self.blows[:3] and not any(self.lengths[3:]) and not any(self.blows[3:])
        if first or second:
            return 1 if first >= SEATING or (three and first + second > SEATING + _INCH_SLACK) else 2
        if self.whole:
            return 1 if three and self.blows[3] is None and self.whole > SEATING + INCREMENT else 2
        return 1 if three and self.blows[3] is None else 2

    @property
    def step(self) -> float:
        return SEATING / self.seating_steps

    @property
    def seating_length(self) -> float:
        return round(sum(filter(None, self.lengths[: self.seating_steps])), 6)

    @property
    def main(self) -> Drive | None:
        """The main drive as the sum of its increments, or None if they give no blows or no length.

        An increment that has blows and no length counts as whole.
        """
        steps = list(zip(self.blows, self.lengths, strict=True))[self.seating_steps :]
        if all(blows is None for blows, _ in steps) or all(length is None for _, length in steps):
            return None
        driven = sum(self.step if length is None and blows else length or 0 for blows, length in steps)
        driven = FULL_DRIVE if 0 < driven - FULL_DRIVE < _INCH_SLACK else round(driven, 6)
        return Drive(sum(blows or 0 for blows, _ in steps), driven)


def _columns(row: GroupRow) -> _Columns:
    blows = [blow_count(row.text(f"ISPT_INC{i}")) for i in range(1, 7)]
    lengths = [_length(row, f"ISPT_PEN{i}") for i in range(1, 7)]
    # Hong Kong's files give the length of the last increment alone.
    if not any(lengths) and any(blows) and (last := _length(row, "ISPT_LAST")) is not None:
        struck = max(i for i, count in enumerate(blows) if count)
        if last < INCREMENT and sum(filter(None, blows)) >= STOPPING_BLOWS:
            lengths[: struck + 1] = [*(INCREMENT for _ in range(struck)), last]
    return _Columns(blows, lengths, _length(row, "ISPT_NPEN"))


def _from_columns(row: GroupRow, columns: _Columns) -> Drive | None:
    total = blow_count(row.text("ISPT_MAIN"))
    if (drive := columns.main) and (drive.blows or not total):
        return drive
    if total is None:
        counts = columns.blows[1:3] if columns.seating_steps == 1 else columns.blows[2:]
        total = sum(filter(None, counts))
        if None in counts and total < REFUSAL:
            return None
    driven = (columns.whole or 0) - (columns.seating_length or SEATING)
    # With no length, or no refusal, the drive counts as whole, which gives the lowest N.
    return Drive(total, round(driven, 6) if 0 < driven < FULL_DRIVE and total >= REFUSAL else FULL_DRIVE)


def _drive(row: GroupRow, columns: _Columns) -> Drive | None:
    value = row.text("ISPT_NVAL")
    drive = main_drive(row.text("ISPT_REP"))
    if n := blow_count(value):
        cut_short = drive and drive.blows == n and n >= REFUSAL and drive.length < FULL_DRIVE
        return drive if cut_short else Drive(n, FULL_DRIVE)
    found = [
        main_drive(value) if reading(value) is None else None,
        drive,
        _from_columns(row, columns),
        main_drive(remark) if re.match(r"\W*(\d+\s*(/|for)|n\s*[=>])", remark := _remark(row)) else None,
    ]
    drives = [each for each in found if each and each.length >= 0]
    if n == 0:
        # Some programs write 0 for a test that gave no N.
        refusals = (x for x in drives if x.blows >= STOPPING_BLOWS and _is_refusal(x.blows, x.length))
        return next(refusals, Drive(0, FULL_DRIVE))
    return next(iter(drives), None)


def _remark(row: GroupRow) -> str:
    return row.text("ISPT_REM").lower()


def _is_refusal(blows: float, length: float | None) -> bool:
    if length is None:
        return blows >= STOPPING_BLOWS
    return blows >= BOUNCING_BLOWS and blows * FULL_DRIVE >= REFUSAL * length


def _seating(row: GroupRow, columns: _Columns) -> Seating:
    texts = (seating_alone(row.text(key)) for key in ("ISPT_REP", "ISPT_NVAL", "ISPT_REM"))
    written = next(filter(None, texts), Seating(0, None))
    counted = sum(filter(None, columns.blows[: columns.seating_steps]))
    blows = blow_count(row.text("ISPT_SEAT")) or counted or written.blows
    whole = columns.whole if columns.whole and columns.whole <= SEATING + _INCH_SLACK else None
    return Seating(blows, columns.seating_length or whole or written.length)


def _main_was_driven(columns: _Columns, seating: Seating) -> bool:
    """Whether the record shows the sampler going on beyond its seating."""
    if any(columns.lengths[columns.seating_steps :]):
        return True
    # Some programs write 450 mm for every test.
    stopped_short = seating.length is not None and seating.length < SEATING
    return (columns.whole or 0) > SEATING + _INCH_SLACK and not stopped_short


def _said(row: GroupRow) -> str | None:
    """What the words of the record say: "sank", "refusal", or neither."""
    texts = (row.text(key).lower() for key in ("ISPT_NVAL", "ISPT_REP", "ISPT_REM"))
    words = re.sub(r"\b(no|not|without) (refus|bounc)\w*", "", "\n".join(texts))
    if re.search(_SANK, words) or (_length(row, "ISPT_SWP") or 0) >= SEATING + FULL_DRIVE:
        return "sank"
    return "refusal" if re.search(_REFUSED, words, re.MULTILINE) else None


def read_spt(row: GroupRow) -> Spt:
    depth = row.depth("ISPT_TOP")
    columns = _columns(row)
    drive = _drive(row, columns)
    seating = _seating(row, columns)
    said = _said(row)
    driven = _main_was_driven(columns, seating)
    # A test that stops in its seating drive may have those blows written again as its N.
    restated = drive and drive.length == FULL_DRIVE and seating.length and seating_alone(row.text("ISPT_REP"))
    no_main = restated or blow_count(row.text("ISPT_MAIN")) == 0
    alike = drive and (drive.blows == seating.blows or drive.length < SEATING)
    repeated = alike and no_main and not driven
    # The whole test went in less than a main drive does, so the few blows of that drive are no N.
    if drive and drive.length == FULL_DRIVE and 0 < drive.blows < REFUSAL and not repeated:
        blows, length = seating.blows + drive.blows, columns.whole or FULL_DRIVE
        stopped = said == "refusal" or seating.blows >= STOPPING_BLOWS
        if stopped and length < FULL_DRIVE and _is_refusal(blows, length) and not row.text("ISPT_NVAL"):
            return Spt(depth=depth, blows=blows, penetration=length)
    if drive and drive.blows and not (repeated and _is_refusal(*seating)):
        return Spt(depth=depth, blows=drive.blows, penetration=drive.length)
    if _is_refusal(*seating) and (not driven or not drive):
        return Spt(depth=depth, blows=seating.blows, penetration=seating.length, remark="refusal")
    if said == "refusal" and not any(columns.lengths[columns.seating_steps :]):
        return Spt(depth=depth, blows=None, penetration=None, remark="refusal")
    # A test that was given up has no blows in its main drive either.
    stated = reading(row.text("ISPT_NVAL")) == 0 or main_drive(row.text("ISPT_REP"))
    given_up = not driven and (bool(columns.whole) or (columns.whole == 0 and not stated))
    if drive and drive.length and not given_up:
        return Spt(depth=depth, blows=0.0, penetration=drive.length)
    return Spt(depth=depth, blows=None, penetration=None, remark="sank" if said == "sank" else None)


def read_spts(name: str, rows: list[GroupRow]) -> tuple[tuple[Spt, ...], tuple[Caution, ...]]:
    """The tests of the hole of this `name` from the top down, and the warnings about them."""
    rows = sorted(rows, key=lambda row: row.depth("ISPT_TOP"))
    tests = tuple(map(read_spt, rows))
    doubted = [
        test
        for test, row in zip(tests, rows, strict=True)
        if test.n == 0 and _seating(row, _columns(row)).blows >= STOPPING_BLOWS
    ]
    groups = {"seating": [x for x in tests if x.remark == "refusal" and x.blows], "hard_seating": doubted}
    warnings = [
        Caution(f"log.warning.{key}", {"borehole": name, "depths": ", ".join(f"{x.depth:g}" for x in group)})
        for key, group in groups.items()
        if group
    ]
    return tests, (*spt_warnings(name, tests, 0), *warnings)
