import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tunnelkit import InputError
from tunnelkit.files.units import COMMON, factor_by_pint, parse_quantity, unit_factor


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("34.3 GPa", "kPa", 34.3e6),
        ("400 tf/m2", "kPa", 3922.66),
        ("3 kgf/cm²", "kPa", 294.1995),
        ("30 N/mm^2", "kPa", 30e3),
        ("1800 kg/m**3", "t/m³", 1.8),
        ("1.8 g/cm3", "t/m³", 1.8),
        ("35971 cm4", "m⁴", 3.5971e-4),
        ("0.3 m2/m", "m", 0.3),
        ("100 Gal", "m/s²", 1),
        ("100gal", "m/s²", 1),
        ("0.5 g", "m/s²", 4.903325),
        ("80 kine", "m/s", 0.8),
        ("８０　ｃｍ", "m", 0.8),
        ("1e3mm", "m", 1),
        ("30°", "°", 30),
        ("0.5 rad", "°", 28.6478898),
        ("5 %", "", 0.05),
        ("15 %", "%", 15),
        ("75 µm", "mm", 0.075),
        ("25", "m", 25),
        ("0.4 kg/cm2", "kPa", 39.2266),
        ("0.4 Kg/cm²", "kPa", 39.2266),
        ("2 t/m2", "kPa", 19.6133),
        ("1.8 t/m3", "kN/m³", 17.65197),
        ("1.8 g/cm3", "kN/m³", 17.65197),
        ("3 kg/cm3", "kN/m³", 29419.95),
        ("1.8 tf/m3", "t/m³", 1.8),
        ("19.6133 kN/m3", "t/m³", 2),
        ("1000 psf", "kPa", 47.880259),
        ("120 pcf", "kN/m³", 18.850496),
        ("70 dB", "dB", 70),
        ("35 dB(A)", "dBA", 35),
        ("72 VdB", "VdB", 72),
    ],
)
def test_conversions(text, unit, expected):
    assert parse_quantity(text, unit) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("3 m", "kPa", "wrong dimension"),
        ("3 kg/cm3", "kPa", "wrong dimension"),
        ("16 t", "kN", "write tf for a force"),
        ("0.3 g", "kN", "wrong dimension"),
        ("5 %", "m/s²", "wrong dimension"),
        ("70 dBA", "dB", "plain dB"),
        ("70 VdB", "dB", "plain dB"),
        ("30 %", "°", "wrong dimension"),
        ("0.3 rad", "", "wrong dimension"),
        ("3 dB", "", "wrong dimension"),
        ("3 degC", "°", "wrong dimension"),
        ("1.8 ton/m3", "t/m³", "ambiguous"),
        ("3 parsnips", "m", "not known"),
        ("1,500 kPa", "kPa", "separators"),
        ("1 500 kPa", "kPa", "separators"),
        ("10³ kPa", "kPa", "not a number"),
        ("9**9**9 m", "m", "not a number"),
        ("nan m", "m", "not a number"),
        ("m", "m", "not a number"),
    ],
)
def test_refusals(text, unit, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(text, unit)


@given(
    st.lists(
        st.sampled_from([*"mstg%°/*^-2( ", "nan", "inf", "pi", "dB", "degC", "in", "_", "e"]), max_size=6
    )
)
def test_any_unit_is_read_or_refused(parts):
    with contextlib.suppress(InputError):
        assert isinstance(parse_quantity("1 " + "".join(parts), "m"), float)


@pytest.mark.parametrize("sizes", COMMON, ids=lambda sizes: next(iter(sizes)))
def test_the_common_units_are_pints(sizes):
    base = next(iter(sizes))
    for unit in filter(None, sizes):
        assert unit_factor(unit, base) == pytest.approx(factor_by_pint(unit, base), rel=1e-14)
