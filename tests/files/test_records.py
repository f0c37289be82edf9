"""The files that these tests write are synthetic."""

import contextlib
import json
from pathlib import Path

import numpy as np
import pytest
from helpers import command, warning_keys
from hypothesis import given
from hypothesis import strategies as st

from tunnelkit import InputError
from tunnelkit.files import read_record, write_record
from tunnelkit.files.records import parse_record
from tunnelkit.files.spectrum import parse_spectrum
from tunnelkit.ground import GRAVITY

GAL = np.tile([0.0, 100, -150, 50], 50)


def rows(pattern, start=0):
    return "".join(pattern.format(t=(i + start) / 100, a=a, i=i + 1) + "\n" for i, a in enumerate(GAL))


def wrapped(values, form, count):
    return "".join(f"{value:{form}}" + "\n" * (i % count == count - 1) for i, value in enumerate(values))


def knet(direction="N-S", rate=100):
    names = (
        "Origin Time",
        "Lat.",
        "Long.",
        "Depth. (km)",
        "Mag.",
        "Station Code",
        "Station Lat.",
        "Station Long.",
    )
    header = dict.fromkeys((*names, "Station Height(m)", "Record Time"), "1")
    header |= {"Sampling Freq(Hz)": f"{rate}Hz", "Duration Time(s)": 200 // rate, "Dir.": direction}
    header |= {"Scale Factor": "2000(gal)/8000", "Max. Acc. (gal)": 150, "Last Correction": 1, "Memo.": ""}
    return "".join(f"{key:18}{value}\n" for key, value in header.items()) + wrapped(
        4 * GAL + 12345, "9.0f", 8
    )


def peer(sizes):
    return f"PEER NGA\nsynthetic, 090\nACCELERATION TIME SERIES IN UNITS OF G\n{sizes}\n" + wrapped(
        GAL / 980.665, "15.7E", 5
    )


JMA = "SITE CODE= 000合成  \nLAT.= 35\nLON.= 139\n SAMPLING RATE= 100Hz  \n"
JMA += " UNIT  = gal(cm/s/s)\nINITIAL TIME = 1\n NS,EW,UD \n"
LAYOUTS = {
    "K-NET": (knet(), {}),
    "KiK-net": (knet("5"), {"component": "EW"}),
    "JMA": (JMA + rows("1,{a},2"), {"component": "ew"}),
    "PEER": (peer("NPTS=   200, DT=   .0100 SEC,"), {"component": "090"}),
    "old PEER": (peer("200    0.0100    NPTS, DT"), {}),
    "count and step": ("200 0.01\n" + rows("{t} {a}", start=1), {"unit": "Gal"}),
    "count, step and one column": ("200 0.01\n" + rows("{a}"), {"unit": "cm/s2"}),
    "count, step and wrapped": ("gal\n200 0.01\n" + wrapped(GAL, "9.1f", 8), {}),
    "one column": ("title\n" + rows("{a}"), {"unit": "gal", "time_step": 0.01}),
    "unit in a title": ("wave 1995\nmax=150.0(gal)\n" + rows("{t}\t{a}"), {}),
    "extra columns": ("No.,Time [s],Velocity [m/s],Acceleration [cm/s²]\n" + rows("{i},{t},9,{a}"), {}),
    "units under the names": ("time,acc\ns,gal\n" + rows("{t},{a},"), {}),
    "spaced heading": ("Time (s)  Acc (cm/s/s)\n" + rows("{t}  {a}"), {}),
    "remarks": ("t,acc (gal),note\n" + rows("{t},{a},checked"), {}),
    "sample numbers": ("No,acc (gal)\n" + rows("{i},{a}"), {"time_step": 0.01}),
    "count alone": ("gal\n200\n" + rows("{a}"), {"time_step": 0.01}),
    "step and count on two lines": ("単位:ガル\n0.01\n200\n" + rows("{a}"), {}),
    "components with no times": ("gal DT=0.01 NPTS=200\nNS,EW,UD\n" + rows("1,{a},2"), {"component": "EW"}),
    "underscores": ("time_ms,acc_gal\n" + rows("{i}0,{a}"), {}),
    "a peak in another unit": ("PGA 0.15 g\n" + rows("{t},{a}"), {"unit": "Gal"}),
    "milliseconds": ("time (ms),acc (gal)\n" + rows("{i}0,{a}"), {}),
    "semicolons": ("時間(s);加速度(gal)\n;\n" + rows("{t};{a}").replace(".", ",") + ";\n", {}),
    "full width": ("時間，加速度（ｇａｌ）\n" + rows("{t}，{a}").replace("1", "１"), {}),
}


def parse(text, **options):
    return parse_record(text, Path("wave.dat"), **options)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_record(layout):
    text, options = LAYOUTS[layout]
    record = parse(text, **options)
    assert record.acceleration == pytest.approx(GAL / 100, abs=1e-6)
    assert (record.time_step, record.warnings) == (0.01, ())


def test_kiknet_at_200_hz_in_a_borehole():
    record = parse(knet("3", 200))
    assert (record.layout, record.time_step, record.borehole) == ("KiK-net", 0.005, True)
    assert warning_keys(record) == ["vertical"]


def test_times_that_were_printed_short_are_even():
    text = "".join(f"{i / 128:.3f},{a}\n" for i, a in enumerate(GAL))
    assert parse(text, unit="Gal").time_step == pytest.approx(1 / 128, rel=1e-3)


@pytest.mark.parametrize("layout", ["K-NET", "PEER", "JMA", "count and step", "count, step and wrapped"])
def test_a_truncated_file_says_so(layout):
    text, options = LAYOUTS[layout]
    with pytest.raises(InputError, match=r"wave\.dat.*truncated"):
        parse(text[:-205], **options)


@pytest.mark.parametrize("layout", ["K-NET", "PEER"])
def test_a_cut_inside_the_last_number_is_seen(layout):
    with pytest.raises(InputError, match="truncated"):
        parse(LAYOUTS[layout][0][:-2])


PLAIN = "t,acc (gal)\n" + rows("{t},{a}")


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (rows("{t},{a}"), {}, "states no unit"),
        ("Case 2 G\n" + rows("{t},{a}"), {}, "states no unit"),
        ("unit: cm/s2/10\n" + rows("{t},{a}"), {}, "states a multiple"),
        (PLAIN.replace("gal", "0.1 gal"), {}, "states a multiple"),
        (PLAIN.replace("acc (gal)", "v (cm/s)"), {"unit": "Gal"}, "not a unit of acceleration"),
        (wrapped(GAL, "9.1f", 5), {"unit": "Gal", "time_step": 0.01}, "not a rising time"),
        ('<?xml version="1.0"?>', {}, "borehole log"),
        (PLAIN.replace("gal", "counts"), {}, '"counts".*not a known unit'),
        (rows("{t},{a}"), {"unit": "m/s"}, "wrong dimension"),
        (rows("{t},{a}"), {"unit": "furlongs/blink"}, "not known"),
        (PLAIN, {"unit": "g"}, "but the file states Gal"),
        (PLAIN, {"time_step": 0.02}, "the file's is 0.01"),
        (PLAIN.replace("0.5,-150.0\n", ""), {}, "line 52: uneven time step"),
        (PLAIN.replace("0.5,-150", "0.501,-150"), {}, "uneven time step"),
        (PLAIN.replace("0.5,-150.0", "0.5,nan"), {}, 'line 52: "nan" is not a finite number'),
        (PLAIN.replace("\n0.0,0.0", "\n0.0,oops"), {}, 'line 2: "oops"'),
        (PLAIN.replace("0.5,-150.0", "0.5"), {}, "line 52: has 1 values"),
        (PLAIN.replace("acc (gal)", "velocity (cm/s)"), {}, "no column of accelerations"),
        (PLAIN.replace("\n0.0,0.0", "\nabout 0,0.0"), {}, 'line 2: "about 0"'),
        ("nan\n" + rows("{a}"), {"unit": "g", "time_step": 0.01}, 'line 1: "nan"'),
        (rows("{a}"), {"unit": "g"}, "time_step"),
        (rows("{t},0"), {"unit": "g"}, "not all zero"),
        (JMA + rows("1,{a},2"), {"component": "X"}, "NS, EW, UD"),
        (LAYOUTS["PEER"][0].replace("ACCELERATION", "VELOCITY"), {}, "velocity"),
        ("", {}, "no table"),
    ],
)
def test_refusals(text, options, cause):
    with pytest.raises(InputError, match=f"wave.dat.*{cause}"):
        parse(text, **options)


def test_a_choice_made_for_the_user_is_a_warning():
    assert warning_keys(parse(JMA + rows("{a},1,2"))) == ["component"]
    assert warning_keys(parse(rows("{t},{a}"), unit="g")) == ["unusual"]
    assert warning_keys(parse(rows("{i},{a}"), unit="Gal")) == ["step"]


@given(
    st.sampled_from(list(LAYOUTS)),
    st.integers(0, 500),
    st.integers(0, 30),
    st.text('09e-.,;" \nx', max_size=4),
)
def test_a_damaged_file_is_read_or_refused(layout, start, length, junk):
    text, options = LAYOUTS[layout]
    for damaged in (text[:start] + junk + text[start + length :], text[:start]):
        with contextlib.suppress(InputError):
            assert np.isfinite(parse(damaged, **options).acceleration).all()


def test_a_written_record_reads_back_and_is_inspected(tmp_path):
    write_record(parse(PLAIN), tmp_path / "地震.csv", title="synthetic, for a test")
    done = command("inspect", tmp_path / "地震.csv", "--json")
    assert (
        json.loads(done.stdout).items()
        >= {"samples": 200, "time_step": 0.01, "peak_acceleration": 1.5}.items()
    )
    assert command("inspect", tmp_path / "地震.csv", "--unit", "g").returncode == 2


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Period (s),Sa (Gal)\n0.1,200\n1,400\n", None),
        ("1 400\n0.1 200\n", "Gal"),
        ("周期;加速度 m/s2\n0,1;2\n1;4\n", None),
    ],
)
def test_a_spectrum_file(text, unit):
    spectrum = parse_spectrum(text, Path("s.csv"), unit=unit)
    assert [*spectrum.period, *spectrum.acceleration] == pytest.approx([0.1, 1, 2, 4])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0.1,2\n1,4\n", "no unit"),
        ("T,Sa (g) h=2%\n1,2\n2,4\n", "damping of 0.02"),
        ("f,Sa (g)\n1,2\n2,4\n", "frequencies"),
        ("f (Hz),Sa (g)\n1,2\n2,4\n", "frequencies"),
        ("T,Sa (g)\n1,2\n1,4\n", "greater"),
    ],
)
def test_a_bad_spectrum_file(text, cause):
    with pytest.raises(InputError, match=f"s.csv.*{cause}"):
        parse_spectrum(text, Path("s.csv"))


@pytest.mark.parametrize(
    ("name", "options", "count", "step", "peak"),
    [
        ("records/synthetic-knet.NS", {}, 2000, 0.01, 1.82),
        ("records/synthetic-jma.csv", {"component": "NS"}, 2000, 0.01, 2.5),
        ("records/synthetic-jma.csv", {"component": "UD"}, 2000, 0.01, 0.9),
        ("records/NIS090.AT2", {}, 4096, 0.01, 0.502749 * GRAVITY),
        ("records/RSN763_LOMAP_GIL067.AT2", {}, 7999, 0.005, 0.358533 * GRAVITY),
        ("records/ChiChi.txt", {"unit": "g"}, 11800, 0.005, 0.182871 * GRAVITY),
        ("records/test_motion_avd.csv", {}, 4684, 0.01, 0.143731 * GRAVITY),
        ("shake91/DIAM.ACC", {}, 2000, 0.02, 0.1128945 * GRAVITY),
    ],
)
def test_files_as_users_bring_them(samples, name, options, count, step, peak):
    record = read_record(samples / name, **options)
    assert (record.samples, record.time_step) == (count, step)
    assert record.peak_acceleration == pytest.approx(peak, rel=1e-5)
