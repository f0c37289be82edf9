"""An invented sewer under its permanent loads, as a function of what is chosen and what is uncertain."""

from collections.abc import Mapping, Sequence
from typing import Any

from tunnelkit.analyses.catalogue import parse_case
from tunnelkit.analyses.running import run
from tunnelkit.case.schema import Case
from tunnelkit.core import bundled

UNCERTAIN = ("lining.lateral_ratio", "lining.subgrade_modulus", "ground.water_table")
_LIMITS = {
    "allowable_concrete": "16 MPa",
    "allowable_steel": "200 MPa",
    "allowable_shear": "0.73 MPa",
}


def case(
    *,
    thickness: float = 0.25,
    steel: float = 1589e-6,
    lateral_ratio: float = 0.45,
    subgrade_modulus: float = 20_000,
    water_table: float = 5,
    sizing: Mapping[str, Any] | None = None,
    ranges: tuple[Sequence[float], Sequence[float]] | None = None,
) -> Case:
    """The lesson's sewer as a case.

    `ranges` are the least and the greatest values of the UNCERTAIN inputs.
    """
    bars = {"inner_steel": steel, "outer_steel": steel, "inner_cover": 0.05, "outer_cover": 0.05}
    ring = {"thickness": thickness, "youngs_modulus": 3.3e7, "rigidity_ratio": 0.8, "density": 2.6}
    ground = {"lateral_ratio": lateral_ratio, "subgrade_modulus": subgrade_modulus}
    tables: dict[str, Any] = {
        "format": 1,
        "ground": {"file": "synthetic-log.xml", "water_table": water_table},
        "tunnel": {"depth": 15, "outer_diameter": 5.5, "lining": ring},
        "lining": _LIMITS | ground | {"moment_increase": 0.3, "reinforcement": bars},
    }
    if sizing:
        tables["sizing"] = sizing
    if ranges:
        ends = zip(UNCERTAIN, *ranges, strict=True)
        tables["uncertainty"] = {
            "inputs": [{"key": key, "low": low, "high": high} for key, low, high in ends]
        }
    return parse_case(tables, source=bundled.CASES / "sewer.toml")


def utilisation(check: str | None = None, **values: Any) -> float:
    """The utilisation of one `check` of the segment, or else the greatest, for these values of `case`."""
    findings = run(case(**values)).findings
    return max(x.load for x in findings if (x.name == check if check else x.ranked or x.exceeds))
