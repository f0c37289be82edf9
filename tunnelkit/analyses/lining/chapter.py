"""The lining's permanent loads and forces, and then its checks."""

import numpy as np

from tunnelkit.analyses.lining import checks_chapter
from tunnelkit.analyses.lining.figures import plot_permanent_forces
from tunnelkit.analyses.lining.table import LiningCheckTable
from tunnelkit.case.results import Results
from tunnelkit.formatting import figures, fixed
from tunnelkit.lining.analysis import LiningAnalysis
from tunnelkit.lining.loads import RingLoads
from tunnelkit.writing.chapter import Chapter

FORMULAE = (
    ("p", "(1 - 2s^2)/4", "s^2"),
    ("q_1", "(1 - 2c^2)/4", "c^2"),
    ("q_2 - q_1", "(6 - 3c - 12c^2 + 4c^3)/48", "(c + 8c^2 - 4c^3)/16"),
    (r"k\delta,\ \theta < 45°", "0.2346 - 0.3536c", "0.3536c"),
    (r"k\delta,\ \theta \ge 45°", "-0.3487 + 0.5s^2 + 0.2357c^3", "-0.7071c + c^2 + 0.7071s^2c"),
    (r"g,\ \theta \le 90°", r"3\pi/8 - \theta s - 5c/6", r"\theta s - c/6"),
    (r"g,\ \theta > 90°", r"-\pi/8 + (\pi - \theta)s - 5c/6 - \pi s^2/2", r"(\theta - \pi)s + \pi s^2 - c/6"),
)


def _loads(chapter: Chapter, loads: RingLoads) -> None:
    if loads.terzaghi is not None:
        chapter.equation(
            "loosening",
            r"p_e &= \min[\sigma_v, \max(\sigma_t, \gamma h_{min})]"
            r" = \min[<overburden>, \max(<terzaghi>, <least>)] = <earth>\,\mathrm{kPa}",
            **vars(loads),
        )
    chapter.equation(
        "loads",
        r"p &= p_e + p_w = <earth> + <water> = <p>\,\mathrm{kPa}",
        r"q_1 &= \lambda(p_e + \Delta\sigma_1) + u_1"
        r" = <lateral_ratio> \times (<earth> + <s1>) + <u1> = <q1>\,\mathrm{kPa}",
        r"q_2 &= \lambda(p_e + \Delta\sigma_2) + u_2"
        r" = <lateral_ratio> \times (<earth> + <s2>) + <u2> = <q2>\,\mathrm{kPa}",
        **dict(zip(("s1", "s2", "u1", "u2"), (*loads.earth_increase, *loads.lateral_water), strict=True)),
        **vars(loads),
        p=loads.vertical,
        q1=loads.lateral_top,
        q2=loads.lateral_bottom,
    )


def _forces(chapter: Chapter, found: LiningAnalysis) -> None:
    loads, ring = found.loads, found.modified
    chapter.section("forces")
    chapter.equation(
        "deflection",
        r"\delta &= \frac{(2p - q_1 - q_2 + \pi g)R^4}{24(\eta EI + 0.0454kR^4)}"
        r" = \frac{(<push> + \pi \times <g>) \times <R>^4}{24(<EI> + 0.0454 \times <k> \times <R>^4)}"
        r" = <delta>\,\mathrm{m}",
        r"k\delta &= <k> \times <delta> = <reaction>\,\mathrm{kPa}, \qquad \zeta = <zeta>",
        push=2 * loads.vertical - loads.lateral_top - loads.lateral_bottom,
        g=loads.weight,
        R=loads.radius,
        EI=ring.bending_stiffness,
        k=found.subgrade_modulus * (ring.deflection > 0),
        delta=ring.deflection,
        reaction=ring.reaction,
        zeta=found.moment_increase,
    )
    chapter.table("formulae", [[f"${cell}$" for cell in row] for row in FORMULAE], text_columns=3)
    for name, row in (("moment", 0), ("axial", 2)):
        parts = np.array([*(part[row] for part in ring.parts.values()), getattr(ring, name)])
        rows = [
            [str(angle), *(fixed(x, np.abs(parts).max()) for x in parts[:, 2 * angle])]
            for angle in range(0, 181, 30)
        ]
        chapter.table(name, rows, heading=chapter.entry("heading.parts"))
    chapter.figure("forces", plot_permanent_forces(found, language=chapter.language))
    methods = [
        [
            chapter.say(f"label.{name}"),
            *(figures(getattr(getattr(found, name), key)) for key in found.on_springs.KEYS),
        ]
        for name in ("conventional", "modified", "on_springs")
    ]
    chapter.table("methods", methods)


def write(chapter: Chapter, results: Results, found: LiningAnalysis) -> None:
    table = results.case.table(LiningCheckTable)
    chapter.section("assumptions")
    shaken = found.combinations[1:]
    stresses = any(check.name.endswith("_stress") and check.motion is None for check in found.checks)
    chapter.assumptions(
        motions=bool(shaken),
        stresses=stresses,
        capacity=found.capacity is not None,
        increase=stresses and not all(each.ultimate for each in shaken),
    )
    chapter.section("loads")
    chapter.text(table.water)
    _loads(chapter, found.loads)
    _forces(chapter, found)
    checks_chapter.write(chapter, found)


def remarks(chapter: Chapter, results: Results, found: LiningAnalysis) -> None:
    left_out = (chapter.say(f"left_out.{name}") for name in found.not_checked)
    chapter.text("not_checked", items=chapter.say("label.separator").join(left_out))
