import io
import json
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from files.soundings import ags3, ags4, gef, readings, table
from helpers import SAVED_AS, command, warning_keys

from tunnelkit.core.checks import InputError
from tunnelkit.files.logs import parse_log

RIGHT = np.array(readings()) * [1, 1000, 1000, 1000]


def read(content):
    return parse_log(content if isinstance(content, bytes) else content.encode(), Path("cone.dat"))


def numbers(content):
    return np.array(read(content).boreholes[0].sounding.readings, dtype=float)


def workbook(text):
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append([float(x) if x[0].isdigit() else x for x in line.split(",")])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


LAYOUTS = {
    "GEF": gef,
    "GEF with separators": lambda: gef(
        [[";".join(map(str, row)) + ";!"] for row in readings()], "#COLUMNSEPARATOR= ;\n#RECORDSEPARATOR= !"
    ),
    "GEF in another order": lambda: gef(
        [[1000 * u, -z, f, q] for z, q, f, u in readings()],
        columns=("kPa, u2, 6", "m (meter), sondeerlengte, 1", "MPa, wrijving, 3", "Mpa, conus, 2"),
    ),
    "GEF in cp1252": lambda: gef(header="#COMMENT= coëfficiënt").encode("cp1252"),
    "AGS4": ags4,
    "AGS4.2": lambda: (
        ags4()
        .replace("SCPT_RES", "CPTT_QC")
        .replace("SCPT_FRES", "CPTT_FS")
        .replace("SCPT_PWP2", "CPTT_U2")
        .replace("SCPT", "CPTT")
    ),
    "AGS3": ags3,
    "table": table,
    "workbook": lambda: workbook(table()),
    "words and kPa": lambda: table(
        heading='Depth [m],"Cone resistance, qc [MPa]",Sleeve friction fs (kPa),Pore pressure (kPa)',
        scales=(1, 1, 1000, 1000),
    ),
    "bare units": lambda: table(heading="depth_m,qc_MPa,fs_kPa,u2_kPa", scales=(1, 1, 1000, 1000)),
    "a row of units": lambda: table(heading="z,qc,fs,u\nm,kPa,kPa,kPa", scales=(1, 1000, 1000, 1000)),
    "Japanese": lambda: table(
        heading="深度(m),先端抵抗(MPa),周面摩擦(kPa),間隙水圧(kPa)", scales=(1, 1, 1000, 1000)
    ).encode("cp932"),
    "feet and tons": lambda: table(
        heading="Depth (ft),qc (tsf),fs (tsf),u2 (psi)", scales=(1 / 0.3048, 10.44272, 10.44272, 145.0377)
    ),
    "upwards": lambda: table(readings()[::-1]),
    "no units": lambda: table(heading="Depth,qc,fs,u2"),
    "no units, and mixed": lambda: table(heading="Depth,qc,fs,u2", scales=(1, 1, 1000, 1000)),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_readings(name):
    assert numbers(LAYOUTS[name]())[:, :4] == pytest.approx(RIGHT, rel=1e-4)


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_table_reads_alike_however_it_was_saved(way):
    assert numbers(SAVED_AS[way](table()))[:, :4] == pytest.approx(RIGHT)


def test_units_that_were_told_from_the_values_are_an_action_and_doubtful_ones_are_refused():
    (warning,) = read(table(heading="Depth,qc,fs", scales=(1, 1, 1000))).warnings
    assert warning.severity == "action" and "qc (MPa), fs (kPa)" in str(warning)
    assert not read(table()).warnings
    with pytest.raises(InputError, match='the column "qc" needs its unit'):
        read(table(heading="Depth,qc,fs", scales=(1, 10.197, 10.197)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table(scales=(1, 1000, 1000, 1)), "cone resistance of 1000 MPa at 0.01 m: must be 0 to 150"),
        (table(scales=(1, 1, 1000, 1)), "sleeve friction is usually 3333 %"),
        (table(heading="z (m),qc (kPa),fs (kPa),u (kPa)"), "at most 10 kPa"),
        (table(scales=(100, 1, 1, 1)), "depth of 301 m"),
        (table(readings() * 2), "line 702: its depth turns back"),
        (table().replace("0.03,1,", "0.03,soft,"), r'line 3: qc \(MPa\) = "soft": must be a number'),
        (table(heading="z (m),qc (kN),fs (MPa),u (MPa)"), r'"qc \(kN\)" has the wrong dimension'),
        (gef()[:-12], "has 2 values for 4 columns"),
        (gef().replace("#EOH=", ""), "no #EOH="),
        (gef(header="#MEASUREMENTVAR= 3, 80, -, ratio"), "area ratio is 80: must be 0.3 to 1"),
        (gef(columns=("m, z, 1", "s, time, 12", "MPa, fs, 3", "MPa, u, 6")), "no reading of cone resistance"),
        (gef().replace("CPT", "BORE"), "GEF-BORE"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_file_is_refused_by_its_fault(content, message):
    with pytest.raises(InputError, match=f"cone.dat.*{message}"):
        read(content)


@pytest.mark.parametrize(
    ("void", "write"),
    [
        (999.0, lambda rows: gef(rows, "#COLUMNVOID= 2, 999\n#COLUMNVOID= 3, 999")),
        (-9999, table),
        (-32768, ags4),
    ],
)
def test_a_void_is_no_reading(void, write):
    rows = readings()
    rows[5][1] = rows[9][2] = void
    log = read(write(rows))
    found = log.boreholes[0].cpt
    assert (len(found), found[8]["sleeve_friction"], found[8]["cone_resistance"]) == (699, None, 1000)
    assert warning_keys(log) == ["voids"]


def test_the_header_gives_the_ratio_the_predrilled_depth_and_the_water():
    values = "#MEASUREMENTVAR= 3, 0.75, -, a\n#MEASUREMENTVAR= 13, 1.5, m, dug\n#MEASUREMENTVAR= 14, 2, m, w"
    titles = "Area ratio,0.75\nPre-drilled depth (m): 1.5\nWater table (m),2\n"
    for content in (gef(header=values), titles + table(), workbook(titles + table())):
        (hole,) = read(content).boreholes
        assert (hole.sounding.area_ratio, hole.sounding.predrilled_depth, hole.water_table) == (0.75, 1.5, 2)
    (hole,) = read(ags4(general=(0.75, 2))).boreholes
    assert (hole.sounding.area_ratio, hole.water_table) == (0.75, 2)


def test_a_friction_ratio_stands_for_the_friction():
    rows = [[z, q, 100 * f / q] for z, q, f, _ in readings()]
    found = numbers(table(rows, "Depth (m),qc (MPa),Rf (%)", (1, 1, 1)))
    assert found[:, 2] == pytest.approx(RIGHT[:, 2], rel=1e-5)


def test_leaning_rods_reach_less_deep():
    rows = [[z, q, f, 20] for z, q, f, _ in readings()]
    (hole,) = read(gef(rows, columns=("m, z, 1", "MPa, q, 2", "MPa, f, 3", "degrees, lean, 8"))).boreholes
    assert hole.upright().end == pytest.approx(13.99 * np.cos(np.radians(20)), abs=0.002)


def test_a_table_may_hold_several_tests():
    lines = [f"{name},{line}" for name in "AB" for line in table().splitlines()[1:]]
    log = read("\n".join(["CPT,Depth (m),qc (MPa),fs (MPa),u2 (MPa)", *lines, ""]))
    assert [(hole.name, len(hole.cpt)) for hole in log.boreholes] == [("A", 700), ("B", 700)]


def test_inspect_lists_and_draws_it_and_never_takes_it_for_an_earthquake(tmp_path):
    (path := tmp_path / "cone.csv").write_text(table(), encoding="utf-8")
    done = command("inspect", path, "--unit", "gal", "--json", "--figure", tmp_path / "cone.png")
    (hole,) = json.loads(done.stdout)["boreholes"]
    assert (hole["cpt"][200]["depth"], hole["cpt"][200]["cone_resistance"]) == (4.01, 10_000)
    assert (tmp_path / "cone.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("name", "rows", "end", "greatest"),
    [("dutch.gef", 1003, 20.05, 18_949), ("hong-kong.ags", 2202, 22.382, 37_284.6)],
)
def test_real_soundings(samples, name, rows, end, greatest):
    with zipfile.ZipFile(samples / "boreholes" / "cpt.zip") as archive:
        found = numbers(archive.read(name))
    assert (len(found), found[-1, 0], found[:, 1].max()) == pytest.approx((rows, end, greatest), rel=1e-4)


def test_other_columns_do_not_change_what_a_table_is():
    worked_out = read(table(heading="Depth (m),qc (MPa),fs (MPa),N", scales=(1, 1, 1, 100)))
    assert (worked_out.layout, warning_keys(worked_out)) == ("CPT table", ["columns"])
    assert read("thickness,z,soil,qc (MPa)\n3,1.5,sand,8\n").layout == "table"
