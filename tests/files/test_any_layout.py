"""A known record, load, spectrum and table, written in many ways: the same values come back, or a refusal."""

import csv
import io
import random
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from files.writing import across, pairs, parse, shaking
from helpers import example

from tunnelkit import InputError
from tunnelkit.batch.sections import Sections
from tunnelkit.files.load import parse_load
from tunnelkit.files.logs.layer_table import read_layer_table
from tunnelkit.files.spectrum import parse_spectrum
from tunnelkit.files.units import parse_quantity

WORDS = ["Harbour", "2031", "acc", "time", "EW", "site", "of", "No.3", "M7.1", "最大", "波形", "history", "B"]
WIDE = str.maketrans("0123456789.-", "０１２３４５６７８９．－")


class Typist:
    """Someone's habits, drawn from a seed."""

    def __init__(self, seed, separators=(",", ";", "\t", " ", "   ", ", ")):
        self.dice = random.Random(seed)
        self.separator = self.pick(*separators)
        self.mark, self.group = self.pick((".", ""), (".", ""), (".", ","), (",", ""), (",", "."), (".", " "))
        self.trims, self.quotes, self.wide = (
            self.pick(True, False),
            self.pick(1, 1, 1, 0),
            self.pick(0, 0, 0, 1),
        )

    def pick(self, *choices):
        return self.dice.choice(choices)

    def number(self, value):
        text = f"{value:,.3f}".rstrip("0").rstrip(".") if self.trims else f"{value:,.3f}"
        text = text.translate({ord(","): self.group, ord("."): self.mark})
        return text.translate(WIDE) if self.wide else text

    def line(self, cells):
        cells = [cell if isinstance(cell, str) else self.number(cell) for cell in cells]
        if self.quotes and len(self.separator) == 1:
            csv.writer(text := io.StringIO(), delimiter=self.separator, lineterminator="\n").writerow(cells)
            return text.getvalue()
        return self.separator.join(cells) + "\n"

    def title(self, width):
        """Most often it has as many words as the table has columns."""
        words = self.dice.sample(WORDS, self.pick(width, width, width, width + 1, 1))
        return self.pick("", self.pick("", "# ") + self.pick(" ", " ", self.separator).join(words) + "\n")

    def table(self, heading, rows):
        return self.title(len(rows[0])) + "".join(map(self.line, [heading, *rows] if heading else rows))


def written_record(seed):
    """The text, the options that its owner would give, and the samples in Gal."""
    typist = Typist(seed)
    wave = shaking(seed, typist.pick(9, 300, 1500), typist.pick(120, 123))
    if typist.pick(0, 0, 0, 1):
        wave = np.random.default_rng(seed).normal(0, 300, len(wave)).round(3)
    other, time = shaking(seed + 1, 200, len(wave)), 0.01 * np.arange(len(wave))
    options = {"unit": "Gal", "time_step": 0.01}
    sizes = typist.pick("", "", f"{len(wave)} 0.01\n", f"NPTS={len(wave)}, DT=0.01\n")
    form, width = typist.pick("9.3f", "8.3f", "11.3f", "13.6E", "15.7E"), typist.pick(2, 4, 5, 6, 8, 10)
    if (layout := typist.pick("across", "pairs", "columns", "columns")) == "across":
        return typist.title(width) + sizes + across(wave, form, width), options, wave
    if layout == "pairs":
        return typist.title(width) + sizes + across(pairs(time, wave), form, width + width % 2), options, wave
    named, headed = typist.pick(
        ({"acc": wave}, False),
        ({"time": time, "acc": wave}, False),
        ({"time": time, "A": wave, "B": other}, False),
        ({"No": 1 + np.arange(len(wave)), "Time (s)": time, "vel": other, "acc (gal)": wave}, True),
        ({"acc": wave, "time": time}, True),
        ({"NS": other, "EW": wave}, True),
    )
    heading = list(named) if headed or typist.pick(True, False) else []
    text = typist.table(heading, list(zip(*named.values(), strict=True)))
    return sizes + text, options | ({"component": "EW"} if "EW" in named else {}), wave


def test_a_record_and_a_load_come_back_or_are_refused():
    read = 0
    for seed in range(300):
        text, options, wave = written_record(seed)
        with suppress(InputError):
            record = parse(text, **options)
            assert 100 * (record.acceleration + record.offset) == pytest.approx(wave, abs=1e-6), seed
            read += 1
        with suppress(InputError):
            load = parse_load(text, Path("load.csv"), wanted="kN/m", unit="kN/m", time_step=0.01)
            assert load.values == pytest.approx(wave, abs=1e-6), seed
    # Refusing everything would pass too.
    assert read > 220


def written_spectrum(seed):
    typist = Typist(seed)
    period = typist.pick([0.1, 0.3, 1.125, 4], [1, 2, 3, 4], [0.05, 0.5, 1, 5])
    gal = typist.pick([700, 1400, 1400, 180], [1200, 2000, 1125, 1050], [712.5, 1400.25, 1.125, 18])
    named = typist.pick({"T": period, "Sa": gal}, {"Sa (Gal)": gal, "Period (s)": period})
    named |= typist.pick({}, {}, {"Sv (cm/s)": [11, 67, 250, 115]})
    rows = list(zip(*named.values(), strict=True))[:: typist.pick(1, -1)]
    # With no heading, the periods must come first.
    return typist.table(list(named) if "T" not in named or typist.pick(0, 1) else [], rows), period, gal


def test_a_spectrum_comes_back_or_is_refused():
    read = 0
    for seed in range(600):
        text, period, gal = written_spectrum(seed)
        with suppress(InputError):
            spectrum = parse_spectrum(text, Path("s.csv"), unit="Gal")
            assert [*spectrum.period, *100 * spectrum.acceleration] == pytest.approx(period + gal), seed
            read += 1
    assert read > 300


def written_table(seed, heading):
    """Each row is a name, a remark, a length in m and a modulus in kPa."""
    typist = Typist(seed, (",", ";", "\t", "，"))
    lengths = typist.pick([4.5, 12.125, 3], [4, 12, 3], [1.125, 2.375, 1.625])
    moduli = typist.pick([8400, 126000, 950], [8400, 12600, 2800], [8400.5, 1260000, 950])
    remarks = [typist.pick("", "fig 1，12", "1,2", "soft; wet", "3.5") for _ in lengths]
    order = typist.dice.sample(range(4), 4)
    rows = [[row[index] for index in order] for row in zip("ABC", remarks, lengths, moduli, strict=True)]
    return typist.table([heading[index] for index in order], rows), lengths, moduli


def test_a_table_of_layers_comes_back_or_is_refused():
    read = 0
    for seed in range(400):
        text, lengths, moduli = written_table(seed, ["name", "備考", "層厚 (m)", "変形係数 (kN/m2)"])
        with suppress(InputError):
            layers = read_layer_table(text.encode(), Path("layers.csv")).boreholes[0].layers
            found = [(x.name, x.values["thickness"], x.values["youngs_modulus"]) for x in layers]
            assert found == list(zip("ABC", lengths, moduli, strict=True)), seed
            read += 1
    assert read > 200


def test_a_section_comes_back_or_is_refused(tmp_path):
    read, base, path = 0, example(), tmp_path / "sections.csv"
    for seed in range(200):
        heading = ["name", "remarks", "ground.water_table", "tunnel.lining.youngs_modulus (kPa)"]
        text, lengths, moduli = written_table(seed, heading)
        path.write_text(text, encoding="utf-8")
        with suppress(InputError):
            for section, *row in zip(Sections(path, base), "ABC", lengths, moduli, strict=True):
                if data := section.data:
                    water = parse_quantity(str(data["ground"]["water_table"]), "m")
                    modulus = parse_quantity(str(data["tunnel"]["lining"]["youngs_modulus"]), "kPa")
                    assert [section.name, water, modulus] == row, seed
                    read += 1
    assert read > 300
