"""Shiba & Okamoto's Tables 1 to 4 and the parameter study of Fig. 8, recomputed."""

from typing import Literal

import numpy as np

from tunnelkit.core.checks import Array, Real
from tunnelkit.core.result import Table
from tunnelkit.course.comparison import Comparison, printed
from tunnelkit.ground import GRAVITY
from tunnelkit.seismic import (
    approximate_forces,
    normalised_forces,
    resonant_response,
    ring_section,
    ring_series,
    spectral_displacement,
)
from tunnelkit.seismic.ring.response import MAXIMA, NormalisedForces, PeakForces, RingResponse
from tunnelkit.seismic.ring.springs import Springs

PAPER = printed("shiba_okamoto")
SYMBOLS = dict(zip(MAXIMA, "MQN", strict=True))

# Fig. 8's own axes are not in the text. These keep the cover at one diameter or more.
STUDY_VS = np.arange(40.0, 401.0, 2.0)
STUDIES: dict[str, dict[str, Real]] = {
    "depth_ratio": {"diameter_ratio": 0.2, "depth_ratio": np.array([[0.3], [0.5], [0.7]])},
    "diameter_ratio": {"diameter_ratio": np.array([[0.1], [0.2], [0.3]]), "depth_ratio": 0.5},
}


def uniform_case(
    *,
    diameter: Real,
    thickness: Real,
    youngs_modulus: Real,
    depth: Real,
    ground_thickness: Real,
    density: Real,
    vs: Real,
    poisson: Real,
    surface_displacement: Real,
    springs: Springs = "coupled",
) -> tuple[RingResponse, PeakForces]:
    """The series and eq. 29 in the paper's own terms: `diameter` is 2R, that of the centroid."""
    section = ring_section(
        outer_diameter=diameter + thickness, thickness=thickness, youngs_modulus=youngs_modulus
    )
    series = ring_series(
        section=section,
        depth=depth,
        ground_thickness=ground_thickness,
        shear_modulus=density * vs**2,
        poisson=poisson,
        surface_displacement=surface_displacement,
        springs=springs,
    )
    wavenumber = np.pi / (2 * ground_thickness)
    strain = surface_displacement * wavenumber * np.sin(wavenumber * depth)
    return series, approximate_forces(
        section=section, shear_modulus=density * vs**2, poisson=poisson, shear_strain=strain
    )


def case(number: int, springs: Springs = "coupled") -> tuple[RingResponse, PeakForces]:
    """Case 1 to 4, under the Uh of Table 3."""
    index = {1: 0, 2: 1, 3: 2, 4: 3}[number]
    inputs = {key: values[index] for key, values in PAPER["table_1"].items()}
    del inputs["damping"], inputs["frequency"]
    return uniform_case(
        **inputs,
        youngs_modulus=PAPER["table_2"]["lining"]["youngs_modulus"] * 1e6,
        surface_displacement=float(PAPER["table_3"]["surface_displacement"][index]) / 100,
        springs=springs,
    )


def cases() -> Table:
    """The inputs of Table 1."""
    heading = ("case", "2R (m)", "h (m)", "H (m)", "Hg (m)", "ρ (t/m³)", "Vs (m/s)", "ν", "damping")
    columns = [values for key, values in PAPER["table_1"].items() if key != "frequency"]
    return Table(heading, [tuple(map(str, row)) for row in zip(range(1, 5), *columns, strict=True)])


def materials() -> Table:
    """The inputs of Table 2."""
    heading = ("material", "ρ (t/m³)", "E (GPa)", "Vs (m/s)", "ν", "damping")
    rows = [(name, *(f"{float(x):g}" for x in values.values())) for name, values in PAPER["table_2"].items()]
    return Table(heading, rows)


def _by_case(label: str, texts: list[str], ours: Real) -> list[Comparison]:
    pairs = enumerate(zip(texts, np.ravel(ours), strict=True), start=1)
    return [Comparison(f"case {number}, {label}", text, float(value)) for number, (text, value) in pairs]


def _column(key: str) -> Array:
    return np.array(PAPER["table_1"][key], dtype=float)


def table_1() -> list[Comparison]:
    frequency = _column("vs") / (4 * _column("ground_thickness"))
    return _by_case("frequency (Hz)", PAPER["table_1"]["frequency"], frequency)


def table_2() -> list[Comparison]:
    """Check Table 2 against itself. It gives E, Vs, ν and ρ, so one of them follows from the others."""
    lining, rock = PAPER["table_2"]["lining"], PAPER["table_2"]["bedrock"]
    vs = np.sqrt(lining["youngs_modulus"] * 1e6 / (2 * (1 + lining["poisson"]) * lining["density"]))
    modulus = 2 * (1 + rock["poisson"]) * rock["density"] * rock["vs"] ** 2 / 1e6
    return [
        Comparison("lining, Vs (m/s)", lining["vs"], vs),
        Comparison("bedrock, E (GPa)", rock["youngs_modulus"], modulus),
    ]


def table_3(method: Literal["series", "approximate"]) -> list[Comparison]:
    forces = [case(number)[method == "approximate"] for number in range(1, 5)]
    return [
        comparison
        for key, unit in MAXIMA.items()
        for comparison in _by_case(
            f"{SYMBOLS[key]} ({unit})",
            PAPER["table_3"][method][key],
            np.array([getattr(f, key) for f in forces]),
        )
    ]


def table_3_ground() -> list[Comparison]:
    """Compare the ground response of Table 3, from finite elements, with that of our
    one-dimensional column.
    """
    rock = PAPER["table_2"]["bedrock"]
    table = PAPER["table_3"]
    ground = resonant_response(
        thickness=_column("ground_thickness"),
        density=_column("density"),
        vs=_column("vs"),
        damping=_column("damping"),
        bedrock_density=rock["density"],
        bedrock_vs=rock["vs"],
        bedrock_damping=rock["damping"],
        acceleration=1.0,
    )
    return [
        *_by_case(
            "surface acceleration (Gal)", table["surface_acceleration"], 100 * ground.surface_acceleration
        ),
        *_by_case("Uh (cm)", table["surface_displacement"], 100 * ground.surface_displacement),
    ]


def table_3_ratios() -> Table:
    """Our forces over the paper's finite elements, with the paper's own ratio in brackets."""
    table = PAPER["table_3"]
    rows = []
    for index in range(4):
        for key, unit in MAXIMA.items():
            fem = table["finite_element"][key][index]
            ratios = (
                f"{getattr(ours, key) / float(fem):.2f} ({float(table[method][key][index]) / float(fem):.2f})"
                for method, ours in zip(("series", "approximate"), case(index + 1), strict=True)
            )
            rows.append((f"case {index + 1}, {SYMBOLS[key]} ({unit})", fem, *ratios))
    return Table(("quantity", "finite elements, printed", "series / that", "eq. 29 / that"), rows)


def table_4() -> list[Comparison]:
    table = PAPER["table_4"]
    ratio = table["thickness_ratio"]
    section = ring_section(outer_diameter=1 + ratio, thickness=ratio, youngs_modulus=1)
    return [
        Comparison("κ", table["kappa"], float(section.kappa)),
        Comparison("E (GPa)", table["youngs_modulus"], table["youngs_modulus_kgf"] * GRAVITY / 1e5),
    ]


def parameter_study(
    *, diameter_ratio: Real, depth_ratio: Real, vs: Real = STUDY_VS
) -> tuple[NormalisedForces, NormalisedForces]:
    """M*, Q* and N* by the series and by eq. 29, for 2R/Hg and H/Hg, with Table 4's fixed values."""
    table = PAPER["table_4"]
    thickness = table["thickness_ratio"] * diameter_ratio
    modulus = float(table["youngs_modulus"]) * 1e6
    # The normalised forces do not depend on the scale, so Hg = 1 m and Sv = 1 m/s serve.
    forces = uniform_case(
        diameter=diameter_ratio,
        thickness=thickness,
        youngs_modulus=modulus,
        depth=depth_ratio,
        ground_thickness=1,
        density=table["density"],
        vs=vs,
        poisson=table["poisson"],
        surface_displacement=spectral_displacement(velocity_spectrum=1, natural_period=4 / vs),
    )
    section = ring_section(
        outer_diameter=diameter_ratio + thickness, thickness=thickness, youngs_modulus=modulus
    )
    series, approximate = (normalised_forces(forces=f, section=section, velocity_spectrum=1) for f in forces)
    return series, approximate


def stated_ranges() -> dict[str, tuple[list[float], Array]]:
    """The ranges that sections 5 and 6 state, beside ours over the four cases and our Fig. 8."""
    studies = [parameter_study(**ratios) for ratios in STUDIES.values()]
    angles = [case(n)[0].peak_angle(force) for n in range(1, 5) for force in ("moment", "axial")]
    peaks = [STUDY_VS[getattr(s, force).argmax(axis=-1)] for s, _ in studies for force in ("moment", "shear")]
    found = {
        "angle of the greatest M and N (°)": (PAPER["section_5"]["peak_angle"], np.array(angles)),
        "Vs of the greatest M* and Q* (m/s)": (PAPER["section_5"]["peak_vs"], np.array(peaks)),
    }
    for force, stated in PAPER["section_6"].items():
        ratios = np.array(
            [getattr(approximate, force) / getattr(series, force) for series, approximate in studies]
        )
        found[f"eq. 29 / series, {force}"] = (stated, ratios)
    return found


def statements() -> Table:
    rows = [
        (label, f"{low:g} to {high:g}", f"{round(ours.min(), 2):g} to {round(ours.max(), 2):g}")
        for label, ((low, high), ours) in stated_ranges().items()
    ]
    return Table(("statement", "printed", "ours"), rows)
