"""What headings and titles state of the numbers under them. These files are synthetic."""

from pathlib import Path

import openpyxl
import pytest
from files.writing import EAST, NORTH, TIME, UP, across, columns, parse
from helpers import example, warning_keys

from tunnelkit import InputError, parse_case, run
from tunnelkit.batch.sections import Sections
from tunnelkit.files.load import parse_load
from tunnelkit.files.spectrum import parse_spectrum

WAVE = columns(TIME, EAST)


@pytest.mark.parametrize("unit", [None, "Gal", "g"])
@pytest.mark.parametrize(
    "top",
    [
        *(
            f"Time,{x}"
            for x in ("Acc x10 (gal)", "Acc (gal) (×0.1)", "Acc (1/10 gal)", "Acc 0.1gal", "acc_mg")
        ),
        *(f"Time,Acc ({x})" for x in ("µm/s2", "milli-g", "g/10", "10^-4 m/s2")),
        "Time,G (0.01 gal)",
        *(
            "Unit: 0.1 gal",
            "単位:0.01gal",
            "UNIT = 1/100 gal",
            "Units: cm/s/s x 10",
            "Unit: mg",
            "波形 (×0.1gal)",
        ),
    ],
)
def test_a_multiple_is_not_its_unit(top, unit):
    with pytest.raises(InputError, match="states a multiple"):
        parse(f"{top}\n{WAVE}", unit=unit)


@pytest.mark.parametrize(
    ("top", "unit", "peak"),
    [
        ("Unit: 0.1 gal", "mm/s2", 0.3),
        ("Time,Acc (10^-2 m/s2)", "Gal", 3),
        ("Time,Kobe x1.5 (gal)", None, 3),
        ("Time,Kobe 0.1g (gal)", None, 3),
        ("Unit: gal, dt = 1/100", None, 3),
        *((f"Time,Acc ({x})", None, 3) for x in ("cm s-2", "cm / s2", "cm/s**2", "cm·s⁻²")),
    ],
)
def test_spellings_of_a_unit(top, unit, peak):
    assert parse(f"{top}\n{WAVE}", unit=unit).peak_acceleration == pytest.approx(peak)


def test_a_title_in_a_unit_of_velocity():
    with pytest.raises(InputError, match="not a unit of acceleration"):
        parse(f"Unit: cm/s\n{WAVE}", unit="Gal")


@pytest.mark.parametrize(
    ("title", "step"),
    [
        *(
            (x, 0.005)
            for x in ("dt = 5 milliseconds", "DT=5.0D-03", "dt = 5,0E-03", "dt = 1 / 200 s", "200 sps")
        ),
        *((x, 0.005) for x in ("dt = 0.5 x 10^-2", "⊿t=0.005", "取樣率: 200 Hz", "Abtastrate: 200 Hz")),
        ("dt = 2,5 ms", 0.0025),
        ("dt = 500 us", 0.0005),
        ("Time step (millisec): 1", 0.001),
        ("Sampling rate: 62,5 Hz", 0.016),
        ("Sampling rate: 1 000 Hz", 0.001),
    ],
)
def test_a_step_in_a_title_is_read_whole(title, step):
    assert parse(f"{title}\nacc (gal)\n{columns(EAST)}").time_step == pytest.approx(step)


def test_a_rate_with_two_readings():
    with pytest.raises(InputError, match="thousands separator"):
        parse(f"Sampling rate: 1,000 Hz\nacc (gal)\n{columns(EAST)}")


@pytest.mark.parametrize("heading", ["TimeMs", "時間(毫秒)", "Zeit [Millisekunden]"])
def test_times_in_milliseconds(heading):
    assert parse(f"{heading},Acc (gal)\n{columns(100 * TIME, EAST)}").time_step == pytest.approx(0.001)


@pytest.mark.parametrize("heading", ["Time (10ms)", "Time (x10 ms)", "time_us", "time_min", "Time (samples)"])
def test_times_in_another_unit(heading):
    with pytest.raises(InputError, match="must be in s or ms"):
        parse(f"{heading},Acc (gal)\n{columns(100 * TIME, EAST)}")


def test_numbers_of_samples_are_not_seconds():
    assert parse(f"Sample,Acc (gal)\n{columns(100 * TIME, EAST)}", time_step=0.02).time_step == 0.02


@pytest.mark.parametrize(
    "top",
    [
        "Time,Disp,Vel,Acc\n,EW,EW,EW",
        ",Velocity (cm/s),,Acceleration (gal)\nTime,NS,EW,EW",
        ",Acc (gal),,\nTime,UD,NS,EW",
        "Zeit,Weg,Geschwindigkeit,Beschleunigung EW",
    ],
)
def test_the_acceleration_under_two_rows_or_in_another_language(top):
    text = f"{top}\n{columns(TIME, UP, NORTH, EAST)}"
    assert parse(text, unit="Gal", component="EW").peak_acceleration == pytest.approx(3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f",Velocity\nTime,EW\n{WAVE}", "no column of accelerations"),
        (f"時間,位移\n{WAVE}", "no column of accelerations"),
        (f"s,g\nTime,Acc\n{WAVE}", "the file states g"),
        (f"Time,Acc\nms,0.1gal\n{WAVE}", "a multiple"),
        (f"Period (s),Sa\n{WAVE}", "as a spectrum does"),
        (f"Frequency (Hz),Amplitude\n{WAVE}", "as a spectrum does"),
        ("Time,Acc\n" + columns(TIME).replace("\n", ",\n"), "no values beside them"),
    ],
    ids=range(7),
)
def test_columns_that_are_not_what_is_asked_for(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, unit="Gal", time_step=0.01)


@pytest.mark.parametrize("name", ["垂直", "Vertikal", "Verticale", "accZ"])
def test_other_names_of_the_vertical(name):
    assert [x.key for x in parse(f"Time,{name} (gal)\n{WAVE}").warnings] == ["motions.warning.vertical"]


def spectrum(top, **options):
    return parse_spectrum(f"{top}\n0.1,6\n0.5,12\n4.0,1.5\n", Path("spectrum.csv"), **options)


@pytest.mark.parametrize(
    ("top", "cause"),
    [
        *((f"{x},Sa", "frequencies") for x in ("頻率", "Fréquence", "ω (rad/s)")),
        ("Sa against frequency\nSite A", "frequencies"),
        *((f"T,{x}", "damping of 0.02") for x in ("Sa 2% (m/s2)", "Sa_h2", "Sa (β=2%)", "阻尼比 2%", "0.02")),
        ("h=5%\nConverted to h=2%\nT,Sa", "damping of 0.02"),
        *((x, "a ratio or a logarithm") for x in ("T,Se/ag", "T/Tc,Sa", "T,ln Sa")),
        ("T,Sa/g", "the file states g"),
        ("Scale factor = 0.7\nT,Sa", "scale factor"),
    ],
)
def test_a_spectrum_of_something_else(top, cause):
    with pytest.raises(InputError, match=cause):
        spectrum(top, unit="m/s2")


@pytest.mark.parametrize("top", ["Depth H=20 m\nT,Sa", "T,Sa 2% in 50 years", "PGA = 300 gal\nT,Sa"])
def test_other_numbers_above_a_spectrum(top):
    assert spectrum(top, unit="m/s2").acceleration.max() == 12


def test_a_peak_does_not_state_the_unit_of_a_spectrum():
    with pytest.raises(InputError, match="states no unit"):
        spectrum("PGA = 300 gal\nT,Sa")


@pytest.mark.parametrize(
    ("top", "cause"),
    [
        *((x, "the file states") for x in ("Time,Load kip/ft", "Time,load_tf_m", "Time,Load (MN/m) (1)")),
        *(
            (x, "the file states")
            for x in ("Load in tf/m", "Units: s, tf/m", "Static load: kN/m\nUnit: tf/m")
        ),
        *((x, "a multiple") for x in ("Time,Load x10 (kN/m)", "Unit: 10 kN/m", "Unit: kN/m x 10")),
        ("Time,Load_kN", "wrong dimension"),
        ("Scale factor = 2", "scale factor"),
    ],
)
def test_a_load_in_another_unit(top, cause):
    with pytest.raises(InputError, match=cause):
        parse_load(f"{top}\n{WAVE}", Path("load.csv"), wanted="kN/m", unit="kN/m")


def test_a_force_in_a_title_is_not_the_unit_of_a_load():
    load = parse_load(f"Axle of 160 kN\n{WAVE}", Path("load.csv"), wanted="kN/m", unit="kN/m")
    assert abs(load.values).max() == 300


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (columns(TIME, [*EAST[:99], -999, *EAST[100:]]), "sample 100 is -999"),
        (columns(EAST) + "-9999\n", "sample 401 is -9999"),
        ("0.02\n" + columns(EAST / 981, form=".6g"), "if it is the time step"),
    ],
    ids=range(3),
)
def test_numbers_that_are_no_samples(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, unit="Gal", time_step=0.01)


def test_the_peak_that_a_record_was_scaled_to():
    warnings = parse(f"Scaled to 300 gal\n{columns(TIME, EAST / 100)}").warnings
    assert [x.key for x in warnings] == ["motions.warning.title_peak"]


def test_a_heading_does_not_hide_a_multiple_in_a_title():
    with pytest.raises(InputError, match="a multiple"):
        parse(f"Unit: 0.1 gal\nTime,Acc (gal)\n{WAVE}")


def test_a_title_about_something_else_gives_a_load_no_unit():
    with pytest.raises(InputError, match="states no unit"):
        parse_load(f"Pad stiffness in MN/m\n{WAVE}", Path("load.csv"), wanted="kN/m")


def depths(path):
    return [section.inputs[0] for section in Sections(path, {"tunnel": {"depth": 10}})]


@pytest.mark.parametrize(
    ("value", "form", "depth"),
    [
        (40, '0.0" ft"', 12.192),
        (800, r"0\ \c\m", 8),
        (12, '"GL-"0.0"m"', 12),
        (1200, "#,##0", 1200),
        (12000, "0.0,", None),
    ],
)
def test_the_unit_that_a_number_format_shows(tmp_path, value, form, depth):
    book = openpyxl.Workbook()
    book.active.append(["name", "tunnel.depth"])
    book.active.append(["A", value])
    book.active["B2"].number_format = form
    book.save(path := tmp_path / "sections.xlsx")
    assert depths(path) == [depth]


@pytest.mark.parametrize("units", ["単位,ft", "Unit,ft", ",feet"])
def test_a_row_of_units_is_no_section(tmp_path, units):
    (path := tmp_path / "sections.csv").write_text(f"name,tunnel.depth\n{units}\nA,40\n", encoding="utf-8")
    assert depths(path) == [12.192]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,tunnel.depth (m)\n,ft\nA,40\n", "give one unit"),
        ('name,tunnel.depth,remarks\nA,12,"\nB,13,"\nC,14,\n', "looks like a row"),
    ],
)
def test_a_table_with_two_readings(tmp_path, text, cause):
    (path := tmp_path / "sections.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        depths(path)


@pytest.mark.parametrize(
    "top",
    [
        *("Velocity response spectrum", "速度波形 (cm/s)", "変位応答スペクトル", "Displacement time history"),
        *("Pseudo-velocity spectra\nPGA = 300 gal", "# Velocity", "Velocity NS (cm/s)\nMax acc = 3"),
    ],
)
def test_a_title_of_another_quantity(top):
    with pytest.raises(InputError, match="title says that it holds"):
        spectrum(f"{top}\nT,Value", unit="m/s2")
    with pytest.raises(InputError, match="title says that it holds"):
        parse(f"{top}\nTime,NS,EW\n{columns(TIME, NORTH, EAST)}", unit="Gal")


@pytest.mark.parametrize(
    "title",
    [
        *("加速度波形", "応答変位法の入力", "Response displacement method", "Shear wave velocity (m/s)"),
        *("Peak velocity (cm/s): 30", "せん断波速度 (m/s) 300", "Acceleration from a velocity record"),
        *("Spectrum for vertical shaft 2", "Horizontal (vertical is 2/3 of it)"),
    ],
)
def test_a_title_that_only_mentions_another_quantity(title):
    assert spectrum(f"{title}\nT,Value", unit="m/s2").acceleration.max() == 12
    assert parse(f"{title}\n{WAVE}", unit="Gal").samples == 400


@pytest.mark.parametrize(
    "top", ["Vertical", "Vertical design spectrum\nT,Sa", "T,Sa_UD", "上下動\nT,Sa", "T,Sa 鉛直"]
)
def test_a_vertical_spectrum(top):
    with pytest.raises(InputError, match="says that it is vertical"):
        spectrum(top, unit="m/s2")


@pytest.mark.parametrize("top", ["0.02,3", "3,0.05", "5,3", "0.05,200", "Site A\n0.02,3"])
def test_a_bare_damping_and_count_are_no_point(top):
    with pytest.raises(InputError, match="a damping and a count"):
        spectrum(top, unit="m/s2")


def test_a_bare_damping_above_the_heading():
    with pytest.raises(InputError, match=r"damping of 0\.02"):
        spectrum("3 0.02\nT,Sa", unit="m/s2")


@pytest.mark.parametrize("top", ["T,Sa\n0.02,3", "0.02,4", "0.02,3.0", "0,3"])
def test_a_first_point_that_is_no_count(top):
    assert len(spectrum(top, unit="m/s2").period) == 4


@pytest.mark.parametrize(
    ("text", "step", "keys"),
    [
        (across(EAST), 0.01, ["across"]),
        (f"Sampling rate: 1.000 Hz\n{columns(EAST)}", None, ["step"]),
        (f",load\n{columns(100 * TIME, EAST)}", None, ["step"]),
        (columns(100 * TIME, EAST), 1, []),
        (WAVE, None, []),
    ],
    ids=range(5),
)
def test_the_warnings_of_a_load(text, step, keys):
    load = parse_load(text, Path("load.csv"), wanted="kN/m", unit="kN/m", time_step=step)
    assert [x.key for x in load.warnings] == [f"vibration.warning.{key}" for key in keys]


def test_the_warnings_of_a_load_reach_the_results(tmp_path):
    (path := tmp_path / "load.txt").write_text(across(EAST), encoding="utf-8")
    load = {"kind": "record", "file": str(path), "unit": "kN/m", "time_step": 0.002}
    case = parse_case(
        example(
            ring=None,
            support=None,
            motions=None,
            ground__layers__0__damping=0.05,
            vibration={"load": load, "highest_frequency": 8},
        )
    )
    assert "across" in warning_keys(run(case))


@pytest.mark.parametrize(
    ("text", "samples", "keys"),
    [
        ("0\n" + columns(EAST, form=""), 400, ["label"]),
        ("0\n" + columns(EAST), 401, ["first_zero"]),
        ("0\n" + columns(EAST, form="g"), 401, []),
        ("acc\n0\n" + columns(EAST), 401, []),
    ],
    ids=range(4),
)
def test_a_first_line_of_zero(text, samples, keys):
    record = parse(text, unit="Gal", time_step=0.01)
    assert (record.samples, warning_keys(record)) == (samples, keys)


def test_the_numbers_of_columns_are_no_values():
    with pytest.raises(InputError, match="numbers of the columns"):
        parse(f"0,1\n{columns(TIME + 0.01, EAST)}", unit="Gal")
    with pytest.raises(InputError, match="numbers of the columns"):
        parse_spectrum("0,1\n0.1,6.0\n0.5,12.0\n", Path("spectrum.csv"), unit="m/s2")


@pytest.mark.parametrize("top", ["T,Acc (counts)", "T,acc_counts", "T,Acc [mV]", "Unit: LSB"])
def test_raw_output_has_no_unit(top):
    with pytest.raises(InputError, match="raw output"):
        parse(f"{top}\n{WAVE}", unit="Gal")
    with pytest.raises(InputError, match="raw output"):
        spectrum(top, unit="Gal")
    with pytest.raises(InputError, match=r"raw output|the unit"):
        parse_load(f"{top}\n{WAVE}", Path("load.csv"), wanted="kN/m", unit="kN/m")


@pytest.mark.parametrize(("own", "keys"), [("EU", ["unknown_unit"]), ("NS", []), ("X", []), ("2", [])])
def test_other_words_in_the_place_of_a_unit(own, keys):
    assert warning_keys(parse(f"Time,Acc ({own})\n{WAVE}", unit="Gal")) == keys


def test_brackets_do_not_hide_a_unit():
    with pytest.raises(InputError, match="the file states g"):
        parse(f"Unit: g\nTime,Acc (NS)\n{WAVE}", unit="Gal")
    with pytest.raises(InputError, match="not a known unit"):
        spectrum("T,Sa (km/s2)", unit="m/s2")


@pytest.mark.parametrize(
    ("top", "unit"),
    [
        ("Time,Acc X 100Hz (gal)", "Gal"),
        ("Unit: g (9.81 m/s2)", "g"),
        ("Depth unit: m\nUnit: gal", "Gal"),
    ],
)
def test_ordinary_titles_of_a_record(top, unit):
    assert parse(f"{top}\n{WAVE}").unit == unit


def test_a_first_sample_of_one_digit_is_no_step():
    text = columns([0.01, 0, 0, 0, 0, 0, -0.01, *EAST], form=".2f")
    assert parse(text, unit="Gal", time_step=0.01).samples == 407


@pytest.mark.parametrize(
    "top",
    ["h=5%\n道示H24\nT,Sa", "β=2.25\nT,Sa", "T,Sa 84%", "応答倍率 2.5\nT,Sa", "Filtered at 25 Hz\nSite A"],
)
def test_ordinary_titles_of_a_spectrum(top):
    assert spectrum(top, unit="m/s2").acceleration.max() == 12


@pytest.mark.parametrize("wanted", ["kN/m", "kPa"])
def test_a_load_in_a_system_of_units(wanted):
    load = parse_load(f"Units: kN, m, s\n{WAVE}", Path("load.csv"), wanted=wanted, unit=wanted)
    assert abs(load.values).max() == 300
