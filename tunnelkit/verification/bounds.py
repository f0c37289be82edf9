"""The limit analysis against bounds that others have published."""

from collections.abc import Iterator

from tunnelkit.course.comparison import Comparison, Overlap
from tunnelkit.ground import GRAVITY, Ground, Layer
from tunnelkit.support import limit_analysis

WILSON = {
    (1, 1): (1.25, 1.26),
    (1, 2): (1.17, 1.20),
    (1, 3): (0.79, 0.84),
    (2, 1): (0.01, 0.03),
    (2, 2): (-1.17, -1.15),
    (2, 3): (-2.62, -2.57),
}
"""The bounds on (σs − σt)/cu of Wilson, Abbo, Sloan & Lyamin (2011), by γD/cu and C/D.

A third party quotes them so. We have not seen the paper.
"""
DIAMETER, STRENGTH, SURCHARGE = 4.0, 40.0, 80.0
"""The diameter is in m, and the others are in kPa.

The surcharge σs keeps every support pressure σt above zero.
"""


def wilson() -> Iterator[Comparison]:
    for (weight, cover), theirs in WILSON.items():
        # (σs − σt)/cu passes through zero, so gaps are shares of the stability number, which adds the weight.
        number = theirs[0] + weight * (cover + 0.5)
        label = f"γD/cu = {weight}, C/D = {cover}"
        clay = Layer(
            thickness=(cover + 3) * DIAMETER,
            density=weight * STRENGTH / DIAMETER / GRAVITY,
            cohesion=STRENGTH,
            friction_angle=0,
        )
        found = limit_analysis(
            ground=Ground(layers=[clay], surcharge=SURCHARGE),
            radius=DIAMETER / 2,
            depth=(cover + 0.5) * DIAMETER,
            blow_out=False,
            # It refines until the gap is this many tenths of the support pressure: just within the claim.
            tolerance=10 * 0.044 * number / (SURCHARGE / STRENGTH - theirs[0]),
            most_triangles=1500,
        )
        if found.safe_pressure is None or found.collapse_pressure is None:
            raise RuntimeError(f"no bounds were found at γD/cu = {weight} and C/D = {cover}")
        low, high = ((SURCHARGE - x) / STRENGTH for x in (found.safe_pressure, found.collapse_pressure))
        yield Overlap.between(label, theirs, (low, high), number)
        yield Comparison.of(f"{label}: our width", 0, high - low, scale=number)
