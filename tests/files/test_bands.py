"""Roughness and measured spectra in files. Every value is synthetic."""

import io
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from helpers import example, warning_keys

from tunnelkit import InputError, parse_case, run
from tunnelkit.files.bands import Stated, read_roughness, read_vibration
from tunnelkit.vibration import MeasuredRoughness

WAVELENGTH = np.array([0.05, 0.063, 0.08, 0.1])
LEVEL = np.array([-6.0, 0, 6, 20])
FREQUENCY = 10 ** np.array([1, 1.1, 1.2])
VELOCITY = np.array([1e-5, 2e-5, 1e-4])
"""In m/s: 80, 86.02 and 100 dB re 1 nm/s."""
ACCELERATION = 2 * np.pi * FREQUENCY * VELOCITY


def table(heading, *columns):
    lines = [",".join(f"{x:.6g}" for x in row) for row in zip(*columns, strict=True)]
    return "\n".join([heading, *lines, ""]).encode()


def decibels(values, reference):
    return 20 * np.log10(values / reference)


@pytest.mark.parametrize(
    ("content", "given"),
    [
        (table("wavelength (m),level (dB re 1 µm)", WAVELENGTH, LEVEL), {}),
        (table("Rail 3\nWavelength [cm],Lr [dB]", 100 * WAVELENGTH[::-1], LEVEL[::-1]), {}),
        (table("波長(mm),凹凸(μm)", 1000 * WAVELENGTH, 10 ** (LEVEL / 20)), {}),
        (table("wavelength_mm,roughness_um", 1000 * WAVELENGTH, 10 ** (LEVEL / 20)), {}),
        (table("wavelength,roughness\ncm,dB re 1 mm", 100 * WAVELENGTH, LEVEL - 60), {}),
        (table("λ,r", 100 * WAVELENGTH, LEVEL), {"wavelength_unit": "cm", "unit": "dB"}),
        (table("wavelength (m),left (dB),right (dB)", WAVELENGTH, LEVEL + 3, LEVEL), {"column": "Right"}),
    ],
)
def test_a_roughness_is_read_in_its_own_units(content, given):
    found = read_roughness(content, Path("a.csv"), Stated(**given))
    assert found.centre == pytest.approx(WAVELENGTH) and found.level == pytest.approx(LEVEL, abs=1e-3)


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("frequency (Hz),Lv (dB re 1 nm/s)", decibels(VELOCITY, 1e-9)),
        ("frequency,velocity_level (dB)", decibels(VELOCITY, 1e-9)),
        ("Freq [Hz],Level [dB re 5×10⁻⁸ m/s]", decibels(VELOCITY, 5e-8)),
        ("Levels in dB ref. 1E-6 mm/s\nBand (Hz),Level (dB)", decibels(VELOCITY, 1e-9)),
        ("Frequency range,10 to 16 Hz\nf (Hz),VdB", decibels(VELOCITY, 2.54e-8)),
        ("f (Hz),Lv (dB re 1 micro-inch/sec)", decibels(VELOCITY, 2.54e-8)),
        ("f (Hz),velocity (mm/s rms)", 1000 * VELOCITY),
        ("f (Hz),acceleration level (dB re 1e-6 m/s²)", decibels(ACCELERATION, 1e-6)),
        ("f (Hz),La (dB re 1 µg)", decibels(ACCELERATION, 9.80665e-6)),
        ("中心周波数(Hz),振動加速度レベル(dB)", decibels(ACCELERATION, 1e-5)),
        ("f (Hz),a (Gal)", 100 * ACCELERATION),
    ],
)
def test_a_spectrum_is_read_by_its_quantity_and_reference(heading, values):
    found = read_vibration(table(heading, [10, 12.5, 16], values), Path("a.csv"), Stated())
    assert found.level == pytest.approx([80, 86.02, 100], abs=0.01)


def test_a_workbook_gives_its_vertical_column_and_names_what_is_left_out():
    book = openpyxl.Workbook()
    rows = [["Octave bands, dB re 1 nm/s"], ["Frequency (Hz)", "X", "Z"], [2, 1, 50], [4, 1, 60]]
    for row in [*rows, [8, 1, 99.9], [16, 1, -99.9], [31.5, 1, "欠測"], ["1k", 1, 20], ["AP", 9, 101]]:
        book.active.append(row)
    book.save(content := io.BytesIO())
    found = read_vibration(content.getvalue(), Path("a.xlsx"), Stated())
    assert [*found.centre, *found.level] == pytest.approx([4, 8, 60, 99.9]) and found.bands == "octave"
    assert [x.values["bands"] for x in found.warnings] == ["16 Hz, 31.5 Hz", "2, 1000"]


@pytest.mark.parametrize(
    ("reader", "text", "given", "message"),
    [
        (read_roughness, "wavelength,level (dB)\n1,0\n2,3", {}, "has no unit"),
        (read_roughness, "wavelength (cm),level\n1,0\n2,3", {}, "no unit that is known"),
        (read_roughness, "wavelength (cm),r (µm)\n1,-2\n2,3", {}, "line 2.*above 0"),
        (read_roughness, "wavelength (cm),r (dB)\n1,0\n2,3", {"wavelength_unit": "m"}, "in cm"),
        (read_roughness, "wavelength (cm),a (dB),b (dB)\n1,0,1\n2,3,4", {}, "needs column"),
        (read_vibration, "f (Hz),level (dB)\n8,70\n10,70", {}, "no reference"),
        (read_vibration, "f (Hz),level (dB re 20 µPa)\n8,70\n10,70", {}, "not known"),
        (read_vibration, "f (Hz),VdB\n8,70\n10,70", {"unit": "dB re 1 nm/s"}, "disagree"),
        (read_vibration, "f (Hz),振動レベル(dB)\n8,70\n10,70", {}, "unweighted"),
        (read_vibration, "f (Hz),PPV (mm/s)\n8,1\n10,1", {}, "root mean square"),
        (read_vibration, "f (Hz),acceleration (dB re 1 nm/s)\n8,70\n10,70", {}, "that of m/s"),
        (read_vibration, "f (Hz),VdB\n8,70\n8.5,70\n9,70", {}, "closer than"),
        (read_vibration, "f (Hz),VdB\n8,70\n10,70\n8,71", {}, "line 4: repeats"),
    ],
)
def test_what_could_be_misread_is_refused(reader, text, given, message):
    with pytest.raises(InputError, match=rf"a\.csv.*{message}"):
        reader(f"{text}\n".encode(), Path("a.csv"), Stated(**given))


def test_the_thirds_of_a_roughness_in_octaves_add_up_to_them():
    octaves = 10 ** (np.arange(-15, 1, 3) / 10)
    roughness = MeasuredRoughness(wavelength=octaves, level=6.0 * np.arange(6), bands="octave")
    thirds = roughness.at(octaves[2] * 10 ** np.array([-0.1, 0, 0.1]))
    assert 10 * np.log10(np.sum(10 ** (thirds / 10))) == pytest.approx(12)


def train(files=None, **keys):
    quick = {"speed": "80 km/h", "method": "pipe_in_pipe", "highest_frequency": 20}
    return run(
        parse_case(example("tamura", vibration=None, train=quick | keys), source="a.toml", files=files)
    )


def test_a_file_gives_what_its_typed_table_does_and_a_table_in_cm_is_named():
    wavelength, level = [0.1, 0.25, 1, 2], [3, 9, 24, 33]
    in_cm = [100 * x for x in wavelength]
    files = {"rail.csv": table("wavelength (cm),level (dB)", in_cm, level)}
    read = train(files, rail_roughness={"file": "rail.csv"})
    typed = train(rail_roughness={"wavelength": wavelength, "level": level})
    assert read.train.receivers[0].vdb == pytest.approx(typed.train.receivers[0].vdb)
    assert "rail.csv" in read.case.digests and "smooth_roughness" not in warning_keys(read)
    assert "smooth_roughness" in warning_keys(
        train(rail_roughness={"wavelength": in_cm[:3], "level": level[:3]})
    )


def test_the_thirds_of_a_measured_octave_add_up_to_it():
    measured = {"offset": 0, "frequency": [8, 16, 31.5], "velocity_level": [75, 85, 80]}
    found = train(measured=measured)
    thirds = found.train.receivers[0].band_velocity_level[2:].reshape(2, 3)
    assert 10 * np.log10(np.sum(10 ** (thirds / 10), axis=1)) == pytest.approx([75, 85])
    assert "taken_as_octaves" in warning_keys(found)
    stated = train(measured=measured | {"bands": "third"}).train.receivers[0]
    assert stated.band_velocity_level[[3, 6]] == pytest.approx([75, 85])


@pytest.mark.parametrize(
    ("roughness", "message"),
    [({}, "is missing; give it, or file"), ({"file": "a.csv", "level": [1, 2]}, "not both")],
)
def test_a_table_is_typed_or_in_a_file(roughness, message):
    with pytest.raises(InputError, match=message):
        train(rail_roughness=roughness)


def spectrum_of(text):
    return read_vibration(text.encode(), Path("bands.csv"), Stated())


@pytest.mark.parametrize(
    "text",
    [
        "Band,Frequency (Hz),Lv (dB re 1 nm/s)\n5,31.5,60\n6,40,62\n",
        "Lower (Hz),Centre (Hz),Upper (Hz),Lv (dB re 1 nm/s)\n28.2,31.5,35.5,60\n35.5,40,44.7,62\n",
        "Velocity in dB re 1e-8 m/s\nHz,VdB\n31.5,40\n40,42\n",
        "Hz,Lv (dB re 1 nm/s)\n25,0\n31.5,60 dB\n40,62 dB\n",
    ],
)
def test_an_analysers_other_columns_and_titles_do_not_move_a_level(text):
    found = spectrum_of(text)
    assert found.centre.tolist() == [31.5, 40] and found.level == pytest.approx([60, 62])


@pytest.mark.parametrize("title", ["A-weighted levels", "Peak values"])
def test_a_title_tells_against_a_heading_with_its_own_unit(title):
    with pytest.raises(InputError, match="unweighted root mean square"):
        spectrum_of(f"{title}\nHz,Lv (dB re 1 nm/s)\n31.5,60\n40,62\n")
