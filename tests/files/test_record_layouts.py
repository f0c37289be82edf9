"""Layouts that invite a misreading. The files that these tests write are synthetic."""

import gzip
import struct

import numpy as np
import pytest
from files.writing import (
    EAST,
    NORTH,
    TIME,
    UP,
    across,
    columns,
    esm,
    nied_csv,
    pairs,
    parse,
    peer,
    shaking,
    taiwan,
)
from helpers import example, warning_keys

from tunnelkit import InputError, parse_case
from tunnelkit.cli.inspecting import inspect_file

GAL, STEP = {"unit": "Gal"}, {"time_step": 0.01}
CARDS = "".join(f"{line:72}{n:7}\n" for n, line in enumerate(across(EAST / 1e3, "9.6f", 7).splitlines(), 1))
LAYOUTS = {
    "a title of eight words": ("SITE B 2031 EW ACC MAX=300.0 DT=0.01 GAL\n" + across(EAST), {}, ["across"]),
    "a title of plain words": ("Harbour works east acc\n" + across(EAST, width=4), GAL | STEP, ["across"]),
    "a title over columns": (
        "Time history of acc\n" + columns(TIME, EAST, NORTH, UP, separator=" "),
        GAL,
        ["component"],
    ),
    "a comment as a heading": (
        "#Columns: time U; N; E\n" + columns(TIME, UP, NORTH, EAST, separator=" "),
        GAL | {"component": "E"},
        [],
    ),
    "a heading after #": ("# time vel acc\n" + columns(TIME, UP, EAST, separator=" "), GAL, []),
    "a ruled heading": (
        "time  ground acc (gal)\n-----  -----\n" + columns(TIME, EAST, separator=" "),
        {},
        [],
    ),
    "NIED CSV": (nied_csv(), {"component": "E-W"}, ["offset"]),
    "KiK-net CSV": (nied_csv("123456", (UP, UP, UP, NORTH, EAST, UP)), {"component": "EW2"}, ["offset"]),
    "KiK-net CSV by number": (
        nied_csv("123456", (UP, UP, UP, NORTH, EAST, UP)),
        {"component": "5"},
        ["offset"],
    ),
    "a title that starts with its year": ("2031 Harbour\n" + columns(TIME, EAST, separator=" "), GAL, []),
    "names of several words": (
        "Time (s) Rel. Disp (cm) Abs. Acc (gal)\n" + columns(TIME, UP, EAST, separator=" "),
        {},
        [],
    ),
    "proper names": (
        "Hill Port\n" + columns(UP, EAST, separator=" "),
        GAL | STEP | {"component": "Port"},
        [],
    ),
    "an unnamed index": (",t,acc\n" + columns(range(400), TIME, EAST), GAL, []),
    "sizes before a title": ("400 0.01 Harbour EW\n" + across(EAST), GAL, []),
    "ESM": (esm(), {}, []),
    "Taiwan": (taiwan(), {"component": "E"}, []),
    "Taiwan by direction": (taiwan(), {"component": "EW"}, []),
    "8F8.3": ("gal\n400 0.01\n" + across(EAST, "8.3f"), {}, []),
    "6E12.5": ("gal NPTS=400 DT=10 ms\n" + across(EAST, "12.5E", 6), {}, []),
    "D exponents": ("gal 400 0.01\n0.01 400\n" + across(EAST, "12.5E", 7).replace("E", "D"), {}, []),
    "numbered cards": ("400 0.01\n" + CARDS, {"unit": "dam/s2"}, []),
    "four pairs a line": (across(pairs(TIME, EAST)), GAL, []),
    "three pairs under a heading": ("time (s)  acc (gal)\n" + across(pairs(TIME, EAST), width=6), {}, []),
    "pairs with a count": ("400 0.01\n" + across(pairs(TIME, EAST), "8.3f", 6), GAL, []),
    "a time for each component": (
        "t,NS,t,EW\n" + columns(TIME, NORTH, TIME, EAST),
        GAL | {"component": "EW"},
        [],
    ),
    "numbers, then times": (columns(range(1, 401), TIME, EAST), GAL, []),
    "a count above the heading": ("400,0.01\nt,acc (gal)\n" + columns(TIME, EAST), {}, []),
    "a rate in a title": ("サンプリング周波数 100Hz 単位 gal\n" + columns(EAST), {}, []),
    "one column of decimal commas": ("acc (gal)\n" + columns(EAST).replace(".", ","), STEP, []),
    "an empty first column": (
        ",t,acc (gal)\n" + "".join(f",{x}\n" for x in columns(TIME, EAST).split()),
        {},
        [],
    ),
    "an end mark": (columns(TIME, EAST) + "END\n", GAL, []),
    "Roman numerals": (
        "時間(s),Ⅰ-Ⅱ-2(gal),Ⅱ-Ⅰ-2(gal)\n" + columns(TIME, NORTH, EAST),
        {"component": "Ⅱ-Ⅰ-2"},
        [],
    ),
    "another peak in the title": ("max = 30.0 gal\n" + columns(TIME, EAST), {}, ["title_peak"]),
    "a scale in the title": ("scale factor 0.1\n" + columns(TIME, EAST), GAL, ["scale"]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_every_sample(layout):
    text, options, warnings = LAYOUTS[layout]
    record = parse(text, **options)
    assert 100 * record.acceleration == pytest.approx(EAST, abs=1e-3)
    assert (record.time_step, warning_keys(record)) == (0.01, warnings)


def test_positive_numbers_that_fill_their_fields_are_parted():
    wave = shaking(peak=900)
    wave = np.clip(wave, -99, None)
    record = parse("gal\n400 0.01\n" + across(wave, "7.3f", 10))
    assert 100 * (record.acceleration + record.offset) == pytest.approx(wave)


NOISE = np.random.default_rng(0).normal(0, 100, 400)
PLAIN = columns(TIME, EAST)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("Harbour works east acc\n" + across(NOISE, width=4), GAL | STEP, "one record or several components"),
        ("Harbour,2031,acc,gal\n" + columns(*NOISE.reshape(4, -1)), STEP, "one record or several components"),
        ("Harbour east acc\n" + columns(NORTH, EAST, UP, separator=" "), GAL | STEP, "several components"),
        ("1200 0.01\n" + columns(NORTH, EAST, UP), GAL, "like 3 components of 400"),
        (columns(TIME[::5], *EAST.reshape(-1, 5).T), GAL, "run across the lines"),
        (columns(TIME[:200], EAST[:200], TIME[200:], EAST[200:]), GAL, "second column of times"),
        (across(np.delete(pairs(TIME, EAST), [20, 21])), GAL, "line 3: uneven time step"),
        (across(pairs(TIME, EAST)[:-1]), GAL, "a time with no value"),
        ("400\n" + columns(EAST[:-9]), GAL | STEP, 'line 1: "400" is unlike the 391 samples'),
        ("0.01\n" + columns(EAST), GAL | STEP, 'line 1: "0.01" is unlike'),
        ("0.1x\n" + columns(EAST), GAL | STEP, 'line 1: "0.1x"'),
        (across(EAST).replace("     0.000", "  ********", 1), GAL | STEP, r'line 1: "\*+"'),
        ("(8F9.6)\n400 0.01\n" + across(1000 * EAST, "9.0f"), GAL, "no points"),
        ("t,acc\n" + PLAIN.replace(".", ","), GAL, "4 values under 2 headings"),
        ("t,acc\n0.00,1,150\n0.01,1,020\n0.02,1,300\n", GAL, "3 values under 2 headings"),
        ("acc\n640\n1,150\n-300\n", GAL | STEP, 'line 3: "1,150" could be 1.15 or.* 1150'),
        ("t (min),acc\n" + PLAIN, GAL, "in s or ms"),
        ("t,acc (0.1 gal)\n" + PLAIN, GAL, "a multiple"),
        ("t,acc (mg)\n" + PLAIN, {"unit": "g"}, "a multiple"),
        ("DT=0.02\n" + PLAIN, GAL, "states 0.02"),
        ("DT=0.02\n400 0.01\n" + columns(EAST), GAL, "both 0.02 and 0.01"),
        ("Sampling rate: 200 Hz\n" + columns(EAST), GAL | STEP, "the file's is 0.005"),
        (esm(), {"time_step": 0.02}, "the file's is 0.01"),
        (columns(EAST[:200]) + "\n" + columns(EAST[201:]), GAL | STEP, "line 201: is empty"),
        ("N=400 DT=0.01\n" + across(EAST[:392]), GAL, "truncated"),
        ("Harbour velocity in cm/s\n" + PLAIN, GAL, "holds a velocity"),
        (esm(NDATA=401), {}, "truncated"),
        (esm(DATA_TYPE="VELOCITY"), {}, "VELOCITY"),
        (esm(DATA_TYPE="ACCELERATION RESPONSE SPECTRUM"), {}, "SPECTRUM"),
        (nied_csv().rsplit("\n", 9)[0] + "\n", {}, "truncated"),
        (nied_csv().replace("#100", "#200").replace("#4\n", "#2\n"), {}, "states 0.005"),
        (taiwan().rsplit("\n", 150)[0] + "\n", {}, "truncated"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_two_readings_are_refused(text, options, cause):
    with pytest.raises(InputError, match=f"wave.dat.*{cause}"):
        parse(text, **options)


def test_thousands_are_read_beside_decimal_points():
    record = parse("t\tacc (gal)\n0.00\t0\n0.01\t640\n0.02\t1,150\n0.03\t-1,020\n")
    assert list(record.acceleration) == pytest.approx([0, 6.4, 11.5, -10.2])


def test_the_default_component_is_horizontal_and_named():
    record = parse(taiwan())
    assert (record.component, warning_keys(record)) == ("N", ["component"])


def test_a_borehole_sensor_is_known():
    text = nied_csv("123456", 2 * (NORTH, EAST, UP))
    assert [parse(text, component=name).borehole for name in ("NS1", "NS2")] == [True, False]
    assert parse(esm(SENSOR_DEPTH_M="30.0")).borehole


@pytest.mark.parametrize(
    ("text", "vertical"),
    [
        *(
            (peer(station), True)
            for station in ("Port, V, (AGENCY)", "Port, UP", "Port, DWN (A, B)", "Port, HNZ")
        ),
        *((peer(station), False) for station in ("Up River, 90", "Array V, 230 (AGENCY)", "Port, HNE")),
        (esm(STREAM="HGZ"), True),
        ("時間,上下(gal)\n" + PLAIN, True),
        ("t,acc_UD (gal)\n" + PLAIN, True),
        ("Harbour 2031 UD gal\n" + PLAIN, True),
        ("Harbour vertical array, gal\n\n# 90 degrees\n" + PLAIN, False),
    ],
    ids=lambda value: value[:50] if isinstance(value, str) else "",
)
def test_a_vertical_component_is_a_warning(text, vertical):
    assert warning_keys(parse(text)) == ["vertical"] * vertical


@pytest.mark.parametrize("offset", [40, -8, 1, 980])
@pytest.mark.parametrize("padding", [0, 112])
def test_an_offset_is_removed_and_said(offset, padding):
    record = parse(columns(np.append(EAST + offset, [0] * padding)), **GAL, **STEP)
    assert 100 * record.acceleration == pytest.approx(np.append(EAST, [0] * padding), abs=0.01)
    assert 100 * record.offset == pytest.approx(offset, abs=0.01)
    assert warning_keys(record) == ["offset"]
    assert all("Gal" in record.warnings[0].text(language) for language in ("en", "ja"))


def test_an_offset_is_seen_in_a_record_with_no_quiet_end():
    assert parse(columns(EAST[100:300] + 90), **GAL, **STEP).offset == pytest.approx(0.9, abs=0.15)


PULSE = 100 * np.sin(np.linspace(0, np.pi, 60))


@pytest.mark.parametrize(
    "wave", [EAST, *(EAST[:end] for end in range(120, 400, 35)), PULSE, np.append(PULSE, [0] * 200)], ids=len
)
def test_a_sound_record_keeps_its_numbers(wave):
    record = parse(columns(wave), **GAL, **STEP)
    assert (list(record.acceleration), record.offset) == (list(0.01 * wave.round(3)), 0)


def sac(order):
    integers = [2031, 34, 4, 5, 6, 0, 6, -12345, -12345, 400, *[-12345] * 30]
    return (
        struct.pack(f"{order}70f40i", 0.01, *[-12345.0] * 69, *integers) + b"-12345  " * 24 + EAST.tobytes()
    )


NUMBERS = across(EAST).encode()
UNREAD = {
    "miniSEED": b"000001Q SYN    HNEXX\x07\xef\x00\x22" + bytes(488),
    "a miniSEED": b"MS\x03\x04" + bytes(500),
    "SAC": sac("<"),
    "a SAC": sac(">"),
    "SAC .alphanumeric": b"     0.01000000      -300.0000\n" + b"      -12345.00" * 5 + b"\n" + NUMBERS,
    "COSMOS": b"Corrected acceleration    (Format v01.20 with 13 text lines)\n" + NUMBERS,
    "SMC": b"2 CORRECTED ACCELEROGRAM\r\n*\r\n" + NUMBERS,
    "CSMIP": b"Corrected accelerogram   00000-S0000-31034.01    Chan  1:  90 Deg\n" + NUMBERS,
    "GeoNet": b"Corrected accelerogram 20310203_040506_SYNS_20 GNS Science\n" + NUMBERS,
    "archive": gzip.compress(NUMBERS, mtime=0),
    "binary file": EAST.tobytes(),
}


@pytest.mark.parametrize("name", UNREAD)
def test_a_format_that_is_not_read_is_named_with_the_way_out(tmp_path, name):
    (path := tmp_path / "wave").write_bytes(UNREAD[name])
    message = f"wave: is .*{name}.*(export|unpack)"
    with pytest.raises(InputError, match=message):
        inspect_file(path, unit="Gal", component=None, time_step=0.01, sheet=None)
    with pytest.raises(InputError, match=message):
        parse_case(example(motions=[{"name": "m", "record": "wave"}]), source=tmp_path / "site.toml")


def test_a_record_of_the_base_is_not_a_table_of_layers(tmp_path):
    (path := tmp_path / "wave.csv").write_text("time,base\n" + PLAIN, encoding="utf-8")
    assert (
        inspect_file(path, unit="Gal", component=None, time_step=None, sheet=None).understood["samples"]
        == 400
    )
