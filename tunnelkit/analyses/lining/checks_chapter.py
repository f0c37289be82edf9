"""Each check of the lining with its demand, capacity, utilisation and verdict, and its working."""

from collections.abc import Sequence

import numpy as np

from tunnelkit.analyses.lining.figures import plot_capacity
from tunnelkit.case.findings import rounded_up
from tunnelkit.formatting import figures
from tunnelkit.lining.analysis import LiningAnalysis
from tunnelkit.lining.checks import Check, MetalSection
from tunnelkit.lining.concrete import Capacity, ConcreteSection
from tunnelkit.writing.blocks import Markup
from tunnelkit.writing.chapter import Chapter

_SHOWN = {"kPa": ("MPa", 1e-3), "m": ("mm", 1e3)}
_RATIO = r"\frac{<demand>}{<capacity>} = <ratio>"


def _names(chapter: Chapter, check: Check) -> dict[str, Markup]:
    loads = (
        chapter.say("label.permanent")
        if check.motion is None
        else chapter.say("label.combined", motion=check.motion)
    )
    return {"check": Markup(chapter.say(f"finding.{check.name}")), "combination": Markup(loads)}


def _table(chapter: Chapter, key: str, checks: Sequence[Check], governing: Check | None) -> None:
    rows = []
    for check in checks:
        unit, scale = _SHOWN.get(check.unit, (check.unit, 1))
        name, loads = _names(chapter, check).values()
        cells = [f"{name} ({unit})", loads, chapter.say(f"verdict.{check.verdict}")]
        cells += [
            figures(scale * check.demand),
            figures(scale * check.capacity),
            rounded_up(check.utilisation),
        ]
        rows.append(
            [f"**{cell}**" if check is governing or check.verdict == "fail" else cell for cell in cells]
        )
    chapter.table(key, rows, heading=chapter.entry("heading.checks"), text_columns=3)


def _cracked(chapter: Chapter, section: ConcreteSection, symbol: str, values: dict[str, float]) -> None:
    """The plane of stress is found by iteration; a checker can add it up to N and M."""
    least, most = sorted((values["inner_face"], values["outer_face"]))
    high, low, h = max(most, 0), max(least, 0), section.thickness
    x = h if least >= 0 else h * high / (most - least) if high else 0
    arm = np.copysign(
        h / 2 - x * (high + 2 * low) / (3 * (high + low) or 1), values["outer_face"] - values["inner_face"]
    )
    (inner, outer), (yi, yo) = section.bars
    chapter.equation(
        "cracked",
        r"\sigma_i &= <inner_face>, \quad \sigma_o = <outer_face>, \quad \sigma_{si}"
        r" = <inner_steel>, \quad \sigma_{so} = <outer_steel>",
        r"C &= (<high> + <low>) \times <x>/2 = <C>, \qquad y_c = <arm>\,\mathrm{m}",
        r"T_i &= <inner_steel> \times <inner> = <Ti>, \qquad T_o = <outer_steel> \times <outer> = <To>",
        r"N &= <C> + <Ti> + <To> = <N>\,\mathrm{kN/m}",
        r"M &= <C> \times <arm> + <Ti> \times <yi> + <To> \times <yo> = <M>\,\mathrm{kN{\cdot}m/m}",
        rf"\sigma_{symbol}/\sigma_{{{symbol}a}} &= {_RATIO}",
        **{"high": high, "low": low, "x": x, "arm": arm, "inner": inner, "outer": outer, "yi": yi, "yo": yo},
        C=(high + low) * x / 2,
        Ti=values["inner_steel"] * inner,
        To=values["outer_steel"] * outer,
        **values,
    )


def _ultimate(chapter: Chapter, capacity: Capacity, values: dict[str, float]) -> None:
    sense, (least, most) = 1 if values["M"] >= 0 else -1, capacity.axial_range
    # Near the curve's ends both of its moments may have one sign, and the check measures otherwise.
    moment = float(capacity.moments(np.array(values["N"]))[sense < 0])
    if not (least < values["N"] < most and np.isclose(sense * moment, values["capacity"])):
        chapter.equation("capacity", rf"M/M_u &= {_RATIO}", **values)
        return
    yi, yo = capacity.section.bars[1]
    chapter.equation(
        "ultimate",
        r"x &= <neutral>\,\mathrm{m},"
        r" \qquad N = (<concrete> + <inner_steel> + <outer_steel>)/<factor> = <N>\,\mathrm{kN/m}",
        r"M_u &= (<concrete> \times <arm> + <inner_steel> \times <yi>"
        r" + <outer_steel> \times <yo>)/<factor> = <moment>\,\mathrm{kN{\cdot}m/m}",
        rf"M/M_u &= {_RATIO}",
        **capacity.failure(values["N"], sense)._asdict(),
        **{"yi": yi, "yo": yo, "factor": capacity.member_factor, "moment": moment},
        **values,
    )


def _working(chapter: Chapter, found: LiningAnalysis, check: Check) -> None:
    values = {**check.working, "demand": check.demand, "capacity": check.capacity, "ratio": check.utilisation}
    chapter.text(
        "whole" if check.angle is None else "where",
        angle=check.angle or 0,
        **_names(chapter, check),
        **check.working,
    )
    match check.name:
        case "concrete_stress" | "steel_stress":
            assert isinstance(found.section, ConcreteSection)
            _cracked(chapter, found.section, "c" if check.name == "concrete_stress" else "s", values)
        case "shear_stress":
            lines = (
                r"\tau &= \frac{8Q}{7d} = \frac{8 \times <size>}{7 \times <d>} = <demand>\,\mathrm{kPa}",
                rf"\tau/\tau_a &= {_RATIO}",
            )
            chapter.equation("shear", *lines, size=abs(values["Q"]), **values)
        case "metal_stress":
            assert isinstance(found.section, MetalSection)
            chapter.equation(
                "metal",
                r"\sigma &= \frac{N}{A} + \frac{Mh}{2I}"
                r" = \frac{<n>}{<area>} + \frac{<m> \times <thickness>}{2 \times <inertia>}"
                r" = <demand>\,\mathrm{kPa}",
                rf"\sigma/\sigma_a &= {_RATIO}",
                n=abs(values["N"]),
                m=abs(values["M"]),
                **vars(found.section),
                **values,
            )
        case "moment_capacity":
            assert found.capacity
            _ultimate(chapter, found.capacity, values)
        case "axial_capacity":
            chapter.equation("axial", rf"N/N_u &= {_RATIO}", **values)
        case "diameter_change":
            chapter.equation("diameter", rf"\Delta D/\Delta D_a &= {_RATIO}", **values)
        case "uplift":
            chapter.equation(
                "uplift",
                r"\frac{F_s(U + U_e)}{W_s + W_l} &= \frac{<factor> \times (<water> + <excess>)}{<soil>"
                r" + <lining>} = <ratio>",
                factor=found.limits.uplift_factor,
                **vars(found.uplifts[check.motion]),
                **values,
            )


def write(chapter: Chapter, found: LiningAnalysis) -> None:
    if not found.checks:
        return
    chapter.section("checks")
    _table(chapter, "checks", found.checks, found.governing)
    if any(check.verdict == "in_doubt" for check in found.checks):
        chapter.text("doubt")
    if found.capacity:
        chapter.figure("capacity", plot_capacity(found, language=chapter.language))
    chapter.section("working")
    for check in found.worst_checks:
        _working(chapter, found, check)
