"""The lesson's own examples, which are not in the paper."""

from functools import cache

from tunnelkit.analyses.catalogue import load_case
from tunnelkit.analyses.drive import DRIVE
from tunnelkit.analyses.running import run
from tunnelkit.core import bundled
from tunnelkit.drive import DriveSection, Instruments, solve_drive
from tunnelkit.drive.result import DriveAnalysis
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import Ground, Layer


@cache
def deep_tunnel(
    radius: float, shear_modulus: float, poisson: float, stress: float, axial_stiffness: float
) -> Instruments:
    """Finite elements for weightless ground under an all-round `stress`, with every edge 100 radii away.

    The `radius` is in m, the modulus and the stress are in kPa, and the lining's EA is in kN/m.
    """
    far = 100 * radius
    modulus = 2 * shear_modulus * (1 + poisson)
    layer = Layer(thickness=2 * far, density=1e-9, youngs_modulus=modulus, poisson=poisson, k0=1)
    section = DriveSection(
        ground=Ground(layers=[layer], surcharge=stress),
        tunnels=[Hole(depth=far, radius=radius)],
        lining=Lining(
            thickness=0.3, axial_stiffness=axial_stiffness, bending_stiffness=axial_stiffness * 0.3**2 / 12
        ),
        margin=far,
    )
    return Instruments(solve_drive(section, segments=32))


def metro_drive() -> DriveAnalysis:
    """The drive of metro.toml in elastic ground. The soil that yields is left to its own lesson."""
    case = load_case(bundled.CASES / "metro.toml").only("drive", "face")
    elastic = case.table(DRIVE.table).model_copy(update={"soil_model": None, "consolidation": None})
    found = run(case.model_copy(update={"drive": elastic})).need(DRIVE)
    assert found
    return found
