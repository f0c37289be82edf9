"""What headings and titles state of the numbers under them. These files are synthetic."""

import pytest
from files.writing import EAST, TIME, columns, parse

from tunnelkit import InputError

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
