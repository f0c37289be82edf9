"""Monitoring tables. Every reading is synthetic: a Gaussian trough that deepens over three dates."""

import datetime
import io
import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from helpers import warning_keys

from tunnelkit import InputError, parse_case, run
from tunnelkit.analyses.drive import fit_chapter
from tunnelkit.drive.cautions import _of_fit
from tunnelkit.files.settlements import read_settlements
from tunnelkit.files.surveys import Monitoring
from tunnelkit.pages.chapter import Chapter
from tunnelkit.verification.settlement import GAUGES, fitted, trough

OFFSETS = [-20, -12, -6, 0, 6, 12, 20]
FINAL = np.round(20 * np.exp(-np.square(OFFSETS) / (2 * 7.5**2)), 1)
"""In mm."""
DAYS = ("2024-05-01", "2024-05-08", "2024-05-22")
TABLE = np.round(np.outer(FINAL, [0, 0.5, 1]), 1)
LEVELS = np.round(12.5 + 0.01 * np.arange(7)[:, None] - TABLE / 1000, 4)


def rows(heading="settlement (mm),date", values=TABLE, dates=DAYS, days=(0, 1, 2)):
    lines = [f"P{i},{x},{values[i][j]},{dates[j]}" for j in days for i, x in enumerate(OFFSETS)]
    return "\n".join([f"name,offset (m),{heading}", *lines, ""])


def columns(title="Settlement (mm)", values=TABLE, dates=DAYS):
    lines = [f"P{i},{x},{','.join(map(str, values[i]))}" for i, x in enumerate(OFFSETS)]
    return "\n".join([title, f"point,offset (m),{','.join(dates)}", *lines, ""])


def with_cell(text, point=2, day=2, values=TABLE):
    cells = values.tolist()
    cells[point][day] = text
    return cells


def read(text, **given):
    content = text.encode() if isinstance(text, str) else text
    return read_settlements(content, Path("read.csv"), Monitoring(**given))


def check_whole(found):
    assert found.date == DAYS[-1] and found.history.date == DAYS
    assert 1000 * found.settlement == pytest.approx(FINAL)
    assert 1000 * found.history.settlement.filled(np.nan) == pytest.approx(TABLE)


@pytest.mark.parametrize(
    "text",
    [
        rows(),
        rows(days=(2, 0, 1)),
        rows("settlement_mm,remarks", dates=[f"read on {day} by level" for day in DAYS]),
        rows("沈下量(mm),計測日"),
        rows("level (mAOD),date", LEVELS),
        rows("標高,測定日", LEVELS),
        rows("heave (mm),date", -TABLE),
        "Negative = settlement\n" + rows("displacement (mm),date", -TABLE),
        "沈下を負とする\n" + rows("鉛直変位(mm),日付", -TABLE),
        "沈下(-) 隆起(+)\n" + rows("変位(mm),日付", -TABLE),
        "沈下 - 断面A\n" + rows(),
        columns(),
        columns("単位：mm"),
        columns("Levels (m)", LEVELS),
        columns("Alert level (mm): 15", dates=[f"{day} (mm)" for day in DAYS]),
        columns("", LEVELS, [f"{day} (m)" for day in DAYS]),
        columns("", LEVELS - 12.5, [f"Level {day} (m)" for day in DAYS]),
        columns("", TABLE / 1000),
        columns("").replace("\nP0", "\n,m,mm,mm,mm\nP0"),
    ],
)
def test_every_layout_gives_the_last_date_and_the_whole_history(text):
    found = read(text)
    check_whole(found)
    assert set(warning_keys(found)) <= {"baseline"}


@pytest.mark.parametrize(
    "dates",
    [
        ("2024/5/1", "2024/5/8", "2024/5/22"),
        ("2024年5月1日", "２０２４年５月８日", "2024年5月22日(水)"),
        ("令和6年5月1日", "R6.5.8", "R06/05/22"),
        ("01.05.2024", "08.05.2024", "22.05.2024"),
        ("5/1/2024 9:00 AM", "5/8/2024 1:30 PM", "5/22/2024 12:05 PM"),
        ("1 May 2024", "08-May-24", "May 22nd 2024"),
        ("45413", "45420.5", "45434"),
        ("20240501", "2024-05-08T09:00:00+09:00", "2024-05-22 17:00"),
    ],
)
def test_dates_are_read_as_they_are_written(dates):
    check_whole(read(rows(dates=dates)))
    check_whole(read(columns(dates=dates)))


def test_the_order_of_day_and_month_is_never_guessed():
    text = rows(dates=("01/05/2024", "02/05/2024", "01/06/2024"))
    with pytest.raises(InputError, match=r"2024-05-01 or 2024-01-05.*date_order"):
        read(text)
    assert read(text, date_order="day_first").date == "2024-06-01"
    assert read(text, date_order="month_first").date == "2024-02-05"


def test_a_workbook_has_real_dates_under_a_merged_title():
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["point", "offset (m)", "Settlement (mm)"])
    sheet.append([None, None, *map(datetime.date.fromisoformat, DAYS)])
    for index, offset in enumerate(OFFSETS):
        sheet.append([f"P{index}", offset, *TABLE[index].tolist()])
    for cells in ("A1:A2", "B1:B2", "C1:E1"):
        sheet.merge_cells(cells)
    book.save(content := io.BytesIO())
    check_whole(read(content.getvalue()))


@pytest.mark.parametrize(
    "mark", ["", "-", "欠測", "n/a", "#N/A", "#DIV/0!", "-99.9", "-99", "9999", "999.99"]
)
@pytest.mark.parametrize(("title", "values"), [("Settlement (mm)", TABLE), ("Level (m)", LEVELS)])
def test_a_mark_for_no_reading_is_named_and_no_older_reading_takes_its_place(mark, title, values):
    found = read(columns(title, with_cell(mark, values=values)))
    assert 1000 * found.settlement == pytest.approx(np.delete(FINAL, 2))
    assert [(x.point, x.date, x.row, x.mark) for x in found.gaps] == [("P2", DAYS[2], 5, mark)]
    assert {"no_reading_on", "not_read"} <= set(warning_keys(found))


def test_nines_are_a_reading_where_others_come_near_them():
    assert not read(columns("Level (m)", np.round(LEVELS - 12.53 + 100.009, 4))).gaps
    found = read("offset,settlement (mm)\n-5,80\n0,99.9\n5,9.99\n")
    assert found.settlement == pytest.approx([0.08, 0.0999, 0.00999]) and warning_keys(found) == ["nines"]


def test_a_date_and_a_baseline_may_be_chosen():
    earlier = read(rows(), date="2024/5/8")
    assert 1000 * earlier.settlement == pytest.approx(TABLE[:, 1]) and earlier.greatest_other == 0.02
    assert warning_keys(earlier) == ["earlier_date"]
    since = read(columns("Level (m)", LEVELS), baseline=DAYS[1])
    assert 1000 * since.settlement == pytest.approx(FINAL - TABLE[:, 1])
    stated = read("offset,initial level (m),level (m)\n0,3.5,3.488\n5,3.6,3.596\n")
    assert stated.settlement == pytest.approx([0.012, 0.004])


def test_a_level_with_no_baseline_is_not_measured_from_a_later_date():
    found = read(columns("Level (m)", with_cell("", 3, 0, LEVELS)))
    assert "P3" not in found.name and "no_baseline" in warning_keys(found)


def test_each_stage_has_its_own_last_survey_and_each_day_its_last_reading():
    dates = ("2024-05-01,thrust", "2024-05-22 09:00,lining", "2024-05-22 15:00,")
    found = read(rows("settlement (mm),date,stage", dates=dates))
    assert 1000 * found.settlement == pytest.approx([*TABLE[:, 0], *FINAL])


def test_points_that_moved_between_surveys_are_not_one_survey():
    lines = [f"{x + j / 50},{TABLE[i, j]},{DAYS[j]}\n" for j in range(3) for i, x in enumerate(OFFSETS)]
    assert 1000 * read("offset,settlement (mm),date\n" + "".join(lines)).settlement == pytest.approx(FINAL)


@pytest.mark.parametrize(
    ("text", "given", "message"),
    [
        (rows("settlement (mm),remarks", dates=["a", "b", "c"]), {}, "rows 2 and 9 .* P0, with no date"),
        (rows(dates=(*DAYS[:2], "")), {}, "row 16 has no date"),
        (rows(dates=(*DAYS[:2], "2024-02-30")), {}, "2024-02-30"),
        (rows(dates=("13/05/2024", "05/14/2024", DAYS[2])), {}, "order of the others"),
        (rows(dates=("24/05/01", "24/05/08", "24/05/22")), {}, "date_order"),
        (rows(), {"date": "2024-05-09"}, "nearest dates are 2024-05-01, 2024-05-08, 2024-05-22"),
        (rows(), {"date": DAYS[0]}, "no trough"),
        (rows(), {"unit": "cm"}, "states mm"),
        (rows(values=-TABLE), {"positive": "down"}, "heave is 20.0 mm; settlement must be positive"),
        (columns(""), {}, "no unit"),
        (columns(dates=(*DAYS[:2], "5月22日")), {}, "whole dates"),
        (columns("Unit: m", LEVELS - 12), {}, "level or a settlement"),
        (columns("Level (m)", with_cell(0, values=LEVELS)), {}, "row 5 .* at P2"),
        (columns().replace(",0.0,10.0,", ",10.0,"), {}, "line 6: has fewer cells"),
        ("offset,level (m)\n0,3.5\n5,3.6\n", {}, "need a column of dates"),
    ],
)
def test_what_could_be_misread_is_refused(text, given, message):
    with pytest.raises(InputError, match=rf"read\.csv.*{message}"):
        read(text, **given)


def case(measurements, files=None, **drive):
    layer = {"soil": "clay", "thickness": 30, "density": 1.8, "youngs_modulus": 6e4, "poisson": 0.35}
    table = {"segments": 32, "volume_loss": 0.002, "settlement_limit": 0.025, "measurements": measurements}
    tables = {"ground": {"layers": [layer], "dry": True}, "tunnel": {"depth": 15, "outer_diameter": 6}}
    return parse_case({"format": 1, **tables, "drive": table | drive}, source="case.toml", files=files)


def test_the_last_date_gives_the_volume_loss_and_an_earlier_peak_still_fails():
    results = run(case("read.csv", {"read.csv": columns(values=with_cell(31, 3, 1)).encode()}))
    fit = json.loads(results.to_json())["drive"]["fitted"]
    assert fit["volume_loss"] == pytest.approx(np.sqrt(2 * np.pi) * 7.5 * 0.02 / (np.pi * 9), rel=0.01)
    assert fit["date"] == DAYS[2] and fit["history"]["max_settlement"] == pytest.approx([0, 0.031, 0.02])
    assert [(x.value, x.verdict) for x in results.findings if x.name == "measured"] == [(0.031, "fail")]
    for language in ("en", "ja"):
        chapter = Chapter("drive", 1, language)
        fit_chapter.write(chapter, results.drive, results.drive.fitted)
        assert sum(type(block).__name__ == "FigureBlock" for block in chapter.blocks) == 2


def test_negative_readings_are_settlement_with_an_action_until_the_case_says_so():
    found = read(rows(values=-TABLE))
    check_whole(found)
    assert [x.severity for x in found.warnings] == ["action"]
    assert not read(rows(values=-TABLE), positive="up").warnings
    assert warning_keys(read(rows("displacement (mm),date"))) == ["sign_down"]


def test_readings_that_may_have_been_heave_do_not_pass_its_limit():
    files = {"read.csv": rows(values=-TABLE).encode()}
    for keys, verdict in (({}, "in_doubt"), ({"monitoring": {"positive": "up"}}, "pass")):
        results = run(case("read.csv", files, beta_j=0.3, beta_t=0.3, segments=64, **keys))
        assert [x.verdict for x in results.findings if x.name == "heave"] == [verdict]


def test_typed_readings_are_the_same_kind():
    typed = {"offset": OFFSETS * 3, "settlement": (TABLE.T.ravel() / 1000).tolist()}
    with pytest.raises(InputError, match=r"drive.measurements: rows 3 and 10 both read the point at -6 m"):
        case(typed)
    dates = [datetime.date.fromisoformat(day) for day in DAYS for _ in OFFSETS]
    check_whole(case(typed | {"date": dates}).drive.content)
    assert case(typed | {"date": dates}, monitoring={"date": dates[7]}).drive.content.date == DAYS[1]
    with pytest.raises(InputError, match="limit of 2,000"):
        case({"offset": list(range(2001)), "settlement": [0.01] * 2001})


def test_a_script_that_gives_two_dates_as_one_is_warned():
    last = trough(0, 0.01, 0.45)
    found = fitted(np.append(last / 2, last), offset=np.tile(GAUGES, 2))
    assert "drive.warning.repeated" in [x.key for x in _of_fit(found)]


NAMES = [f"P{index}" for index in range(7)]
ACROSS = ",".join(NAMES)
PLACES = ",".join(map(str, OFFSETS))


def logger(heading, values=TABLE, dates=DAYS):
    lines = [f"{date},{','.join(map(str, values[:, day]))}" for day, date in enumerate(dates)]
    return "\n".join([heading, *lines, ""])


@pytest.mark.parametrize(
    ("text", "given"),
    [
        (logger(f"Settlement (mm)\ndate,{ACROSS}\noffset (m),{PLACES}"), {}),
        (logger(f"標高(m)\n離れ(m),{PLACES}\n計測日,{ACROSS}", LEVELS), {}),
        (logger(f"Point,{ACROSS}\nOffset (m),{PLACES}\nDate{',mm' * 7}"), {}),
        (logger("Unit: mm\nDate," + ",".join(f"S{i} ({x} m)" for i, x in enumerate(OFFSETS))), {}),
        (logger(f"date,{ACROSS}"), {"offsets": OFFSETS, "unit": "mm"}),
        (
            ",".join(f"S{i} ({x} M) (MM)" for i, x in enumerate(OFFSETS))
            + ",DATE\n"
            + "".join(f"{','.join(map(str, TABLE[:, j]))},{day}\n" for j, day in enumerate(DAYS)),
            {},
        ),
        (
            logger(
                f"TOA5,site\nTIMESTAMP,RECORD,Rain,{ACROSS}\nTS,RN,mm{',mm' * 7}\n,,Tot{',Smp' * 7}",
                dates=[f"{day} 24:00:00,{index},55" for index, day in enumerate(DAYS)],
            ),
            {"points": NAMES[::-1], "offsets": OFFSETS[::-1]},
        ),
        (rows().replace("offset (m)", "easting"), {"points": NAMES, "offsets": OFFSETS}),
        (columns().replace("point,offset (m)", "Station,Distance from centreline (m)"), {}),
        (columns("地表面沈下計測結果 (mm)").replace("point,offset (m)", "計測点,中心からの距離(m)"), {}),
        (columns("Reduced levels (mOD)", LEVELS, ("2024/5/1(初期値)", "Wed 8 May 2024", "2024-May-22")), {}),
        (columns().replace(",-6,", ",L6,").replace(",6,", ",6 R,").replace("P3,0,", "P3,CL,"), {}),
        (columns("").replace("(m),", "(m),Settlement (mm),,\n,,"), {}),
        (columns(values=-TABLE).replace(",-14", ",▲14") + "Max,,0,1,2\nNote: negative = settlement\n", {}),
        (rows("settlement (mm),date,chainage,前回比", dates=[f"{day},1+250,1" for day in DAYS]), {}),
        (rows("settlement (mm),Date (dd/mm/yy)", dates=("01/05/24", "08/05/24", "22/05/24")), {}),
    ],
)
def test_loggers_and_survey_sheets_give_the_same_history(text, given):
    found = read(text, **given)
    check_whole(found)
    assert found.offset.tolist() == OFFSETS and set(warning_keys(found)) <= {"baseline"}


@pytest.mark.parametrize(
    ("text", "given", "message"),
    [
        (logger(f"Unit: mm\ndate,{ACROSS}"), {}, 'no offset for "P0"'),
        (logger(f"Unit: mm\ndate,{ACROSS}"), {"offsets": OFFSETS[1:]}, "7 points .* has 6"),
        (logger(f"Unit: mm\ndate,{ACROSS}"), {"points": ["P9"], "offsets": [0]}, '"P9"'),
        (logger(f"date,{ACROSS}\noffset,{PLACES}"), {"offsets": OFFSETS[::-1]}, "at -20 m, but"),
        (logger(f"date,{ACROSS}", dates=("1 May", *DAYS[1:])), {"offsets": OFFSETS}, '"1 May" for a date'),
        ("date,record,temp,battery\n2024-05-01,1,20,12\n", {}, "needs a heading"),
        (columns("Incremental settlement (mm)"), {}, "whole movement"),
        (columns("沈下量(mm) 前回比"), {}, "whole movement"),
        (columns("Horizontal displacement (mm)"), {}, "vertical movements"),
        (columns("Settlement (mm)", LEVELS), {}, "look like levels"),
        (rows("settlement (mm),section", dates="ABC"), {}, 'sections "A" and "B"'),
    ],
)
def test_other_quantities_and_points_with_no_place_are_refused(text, given, message):
    with pytest.raises(InputError, match=rf"read\.csv.*{message}"):
        read(text, **given)


@pytest.mark.parametrize("mark", ["-888", "-999.25"])
def test_other_marks_of_loggers_are_no_heave(mark):
    found = read(columns(values=with_cell(mark, day=1)))
    assert [x.mark for x in found.gaps] == [mark] and found.greatest_other_heave == 0


def test_a_mistyped_year_is_noticed():
    assert warning_keys(read(columns(dates=(*DAYS[:2], "2023-05-22")))) == ["out_of_order"]
    assert not read(columns(values=TABLE[:, ::-1], dates=DAYS[::-1])).warnings


@pytest.mark.parametrize(
    ("points", "growth", "key"),
    [([2, 3], 1, "few_points"), ([0, 1, 5, 6], 1, "few_points"), ([2, 3], 1.5, "still_settling")],
)
def test_a_last_date_that_cannot_show_the_trough_gives_way(points, growth, key):
    values = [[*TABLE[i], growth * FINAL[i] if i in points else ""] for i in range(7)]
    found = read(columns(values=values, dates=(*DAYS, "2024-06-05")))
    assert found.date == DAYS[2] and 1000 * found.settlement == pytest.approx(FINAL)
    assert key in warning_keys(found)
    assert 1000 * found.greatest_other == pytest.approx(max(10, growth * FINAL[points].max()))


def test_two_unnamed_readings_that_agree_are_both_fitted():
    found = read("offset,settlement (mm),level\n0,20,\n6,12,\n12,3,\n6,13,\n")
    assert 1000 * found.settlement == pytest.approx([20, 12, 3, 13])
    assert warning_keys(found) == ["shared_offset"]


def test_a_measured_heave_is_held_against_its_limit():
    def heaves(values, **monitoring):
        files = {"read.csv": logger(f"Settlement (mm)\ndate,{ACROSS}", np.array(values)).encode()}
        results = run(
            case("read.csv", files, heave_limit=0.007, monitoring={"offsets": OFFSETS, **monitoring})
        )
        return [(x.value, x.verdict) for x in results.findings if x.name == "measured_heave"]

    assert heaves(with_cell(-40, 3, 1)) == [(0.04, "fail")]
    assert heaves(with_cell(40, 3, 1, -TABLE)) == [(0.04, "in_doubt")]
    assert heaves(with_cell(-6, 3, 1)) == []


def test_what_settled_before_a_later_baseline_is_no_heave():
    assert read(columns("Level (m)", LEVELS), baseline=DAYS[1]).greatest_other_heave == 0
