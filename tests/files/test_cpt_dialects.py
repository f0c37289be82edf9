"""Cone tests as loggers and interpreting programs write them. All are synthetic."""

from pathlib import Path

import pytest
from files.soundings import gef, readings, table

from tunnelkit.core.checks import InputError
from tunnelkit.files.logs import parse_log

HEADING = "Depth (m),qc (MPa),fs (kPa)"


def hole(text):
    return parse_log(text.encode(), Path("cone.txt")).boreholes[0]


def uniform(heading=HEADING, cells="0.5,20"):
    return heading + "\n" + "".join(f"{n / 10},{cells}\n" for n in range(1, 21))


@pytest.mark.parametrize(
    "text",
    [
        uniform(f"{HEADING},Qt", "0.5,20,12"),
        uniform(f"{HEADING},Qt (-),FS", "0.5,20,12,1.4"),
        uniform("depth,qc,fs,Qt", "0.5,20,12"),
        uniform(f"{HEADING},qt (MPa)", "0.5,20,0"),
        uniform("Depth (m),qc (MPa),Fr (%),Rf (%)", "0.5,6,4"),
        uniform("Depth (m),qc (MPa),Rf (-)", "0.5,0.04"),
        uniform(f"{HEADING},z (m NAP),Depth (ft)", "0.5,20,-3,6.6"),
        uniform("Depth (m below GL),Tip Stress UNC (MPa),Sleeve Stress (kPa)"),
        uniform("Test depth (m),Cone end resistance (MPa),Local side friction (kPa)"),
        uniform(f"# {HEADING}") + "End of test\n",
        uniform().replace(",", " "),
        uniform("Depth,Cone resistance,fs\n[m],[MPa],[kPa]\n---,---,---").replace(",", "   "),
        uniform() + "2.1,99.999,20\n2.2,-1e30,20\n2.3,-99,20\n",
    ],
)
def test_each_table_gives_the_same_readings(text):
    found = hole(text).sounding.readings
    assert len(found) == 20
    assert found[-1] == (2.0, 500, 20, None, None, None)


@pytest.mark.parametrize(("unit", "pressure"), [("m", 98.1), ("m H2O", 98.1), ("ft", 29.9)])
def test_a_head_of_water_is_a_pressure(unit, pressure):
    reading = hole(uniform(f"{HEADING},u ({unit})", "0.5,20,10")).sounding.readings[0]
    assert reading.pore_pressure == pytest.approx(pressure, abs=0.1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (uniform(f"{HEADING},qt (kPa)", "0.5,20,0.55"), "0.0011 times its cone resistance"),
        (uniform().replace(",", "  ") + "2.1      20\n", "line 22: has 2 cells under 3 headings"),
        (table([[25 - z, q, f, u] for z, q, f, u in readings()], "z (m),qc (MPa),fs (MPa),u2 (MPa)"), "elev"),
    ],
    ids=["qt", "blank", "elevation"],
)
def test_what_would_be_misread_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        hole(text)


@pytest.mark.parametrize(
    ("titles", "stated"),
    [
        ("Water level (m AOD),12.5\nGroundwater level (mPD),2.5", (None, 0, ())),
        ("Water table (cm),150\nPredrill (cm),50\nArea ratio (%),80", (0.8, 0.5, (1.5,))),
        ("Cone area ratio,0.8,Sleeve area ratio,0\nPre-drilled diameter (mm),100", (0.8, 0, ())),
        ("GWL = 1.5 m bgl", (None, 0, (1.5,))),
    ],
)
def test_a_title_is_read_with_its_unit_and_a_height_is_no_depth(titles, stated):
    found = hole(f"{titles}\n{uniform()}")
    assert (found.sounding.area_ratio, found.sounding.predrilled_depth, found.water_levels) == stated


def test_the_header_of_a_gef_is_read_with_its_units_and_its_datum():
    lines = "#MEASUREMENTVAR= 13, 150, cm, voorgeboord\n#MEASUREMENTVAR= 14, 8.2, m, grondwaterstand tov NAP"
    found = hole(gef(header=f"{lines}\n#ZID= 31000, 9.5, 0.01"))
    assert (found.sounding.predrilled_depth, found.water_levels) == (1.5, (1.3,))
    assert hole(gef(header=lines)).water_levels == ()
