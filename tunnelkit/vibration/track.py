"""The train on its track: the force at a wheel, and how much of it reaches the invert."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

import numpy as np

from tunnelkit.core.checks import POSITIVE, check_choice, check_fields
from tunnelkit.core.defaults import vibration as defaults
from tunnelkit.fem.assembly import Numbers
from tunnelkit.vibration.slab import FloatingSlab

Form = Literal["direct", "ballast", "slab"]
FORMS: tuple[Form, ...] = get_args(Form)
USUAL_SLAB = FloatingSlab(mass=3.5, frequency=10)
CONCRETE_LOSS = 0.04
"""The loss factor of a slab in bending."""
WAVENUMBERS = np.append(0, np.geomspace(1e-3, 60, 1500))


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """The train's masses and springs, for one axle. The defaults are those of a typical metro.

    Attributes:
        wheelset_mass: The mass under the primary suspension, in t.
        bogie_mass: One axle's share of the bogie's mass, in t.
        suspension_stiffness: The spring of the primary suspension, in kN/m.
        suspension_damping: Its dashpot, in kN·s/m.
        contact_stiffness: The stiffness of both wheels on the rails, in kN/m.
        axle_spacing: The train's length over its number of axles, in m.
        length: The train's length, in m, for the vibration dose.
    """

    wheelset_mass: float = defaults.WHEELSET_MASS
    bogie_mass: float = defaults.BOGIE_MASS
    suspension_stiffness: float = defaults.SUSPENSION_STIFFNESS
    suspension_damping: float = defaults.SUSPENSION_DAMPING
    contact_stiffness: float = defaults.CONTACT_STIFFNESS
    axle_spacing: float = defaults.AXLE_SPACING
    length: float = defaults.TRAIN_LENGTH

    def __post_init__(self) -> None:
        check_fields(self, **dict.fromkeys(vars(self), POSITIVE))

    def receptance(self, frequency: float) -> complex:
        """How a wheelset yields under its bogie, with its contact. The body rides too softly to count.

        Args:
            frequency: The frequency, in Hz.

        Returns:
            The complex displacement for each unit of force at the rails, in m/kN.
        """
        omega = 2 * np.pi * frequency
        spring = self.suspension_stiffness + 1j * omega * self.suspension_damping
        bogie = 1 / (1 / spring - 1 / (self.bogie_mass * omega**2))
        return 1 / (bogie - self.wheelset_mass * omega**2) + 1 / self.contact_stiffness


class Beam(NamedTuple):
    """A beam on a continuous spring, for each metre: EI in kN·m², the mass in t, and the spring in kN/m."""

    bending_stiffness: complex
    mass: float
    spring: complex


@dataclass(frozen=True, kw_only=True)
class Track:
    """The track, as endless beams on continuous springs.

    Attributes:
        form: `"direct"` fixing, `"ballast"` or a floating `"slab"`.
        rail_mass: The mass of one rail, in t/m.
        rail_stiffness: EI of one rail, in kN·m².
        pad_stiffness: The stiffness of one pad under one rail, in kN/m.
        pad_damping: The pad's damping ratio, as a fraction, which is half of its loss factor.
        pad_spacing: The distance between the pads, and between the sleepers, in m.
        sleeper_mass: The mass of one sleeper on ballast, in t.
        ballast_stiffness: The stiffness of the ballast and any mat under one sleeper, in kN/m.
        ballast_damping: Its damping ratio, as a fraction.
        slab_stiffness: EI of a floating slab, in kN·m².
        slab: That slab's mass and springs.
    """

    form: Form = "direct"
    rail_mass: float = defaults.RAIL_MASS
    rail_stiffness: float = defaults.RAIL_STIFFNESS
    pad_stiffness: float = defaults.PAD_STIFFNESS
    pad_damping: float = defaults.PAD_DAMPING
    pad_spacing: float = defaults.PAD_SPACING
    sleeper_mass: float = defaults.SLEEPER_MASS
    ballast_stiffness: float = defaults.BALLAST_STIFFNESS
    ballast_damping: float = defaults.BALLAST_DAMPING
    slab_stiffness: float = defaults.SLAB_STIFFNESS
    slab: FloatingSlab = USUAL_SLAB

    def __post_init__(self) -> None:
        check_choice("form", self.form, FORMS)
        check_fields(self, **{name: POSITIVE for name in vars(self) if name not in ("form", "slab")})

    @property
    def beams(self) -> list[Beam]:
        """The track's beams, from the invert up.

        Both rails are one beam, and a damping ratio h is a loss factor of 2h.
        """
        pads = 2 * self.pad_stiffness / self.pad_spacing * (1 + 2j * self.pad_damping)
        beams = [Beam(2 * self.rail_stiffness, 2 * self.rail_mass, pads)]
        slab = self.slab
        if self.form == "ballast":
            ballast = self.ballast_stiffness / self.pad_spacing * (1 + 2j * self.ballast_damping)
            beams.insert(0, Beam(0, self.sleeper_mass / self.pad_spacing, ballast))
        if self.form == "slab":
            springs = slab.mass * (2 * np.pi * slab.frequency) ** 2 * (1 + 2j * slab.damping)
            beams.insert(0, Beam(self.slab_stiffness * (1 + 1j * CONCRETE_LOSS), slab.mass, springs))
        return beams

    def respond(self, frequency: float, invert: Numbers | float = 0.0) -> tuple[complex, Numbers]:
        """The track's response to a harmonic force from one axle.

        Args:
            frequency: The frequency, in Hz.
            invert: The invert's complex receptance, in m per kN/m, as one value or at each of this module's
                `WAVENUMBERS` along the tunnel. At 0 the invert is rigid.

        Returns:
            The rails' complex receptance under the axle in m/kN, and the complex share of its force that
            reaches the invert at each of those wavenumbers.
        """
        under = invert + 0j * WAVENUMBERS
        passed = np.ones(len(WAVENUMBERS), complex)
        for beam in self.beams:
            support = 1 / (1 / beam.spring + under)
            under = 1 / (
                beam.bending_stiffness * WAVENUMBERS**4 - beam.mass * (2 * np.pi * frequency) ** 2 + support
            )
            passed *= support * under
        return complex(np.trapezoid(under, WAVENUMBERS) / np.pi), passed
