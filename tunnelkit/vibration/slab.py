"""A floating slab: a mass on springs between the load and the invert."""

from dataclasses import dataclass

import numpy as np

from tunnelkit.core.checks import POSITIVE, Array, Range, check_fields
from tunnelkit.core.defaults.vibration import SLAB_DAMPING
from tunnelkit.fem.assembly import Numbers


@dataclass(frozen=True, kw_only=True)
class FloatingSlab:
    """A floating slab, as a mass on springs between the load and the invert.

    Attributes:
        mass: Its mass, in t for each metre of tunnel.
        frequency: Its natural frequency on a rigid floor, in Hz.
        damping: The viscous damping ratio of its springs on a rigid floor, as a fraction above 0 and below 1.
    """

    mass: float
    frequency: float
    damping: float = SLAB_DAMPING

    def __post_init__(self) -> None:
        check_fields(self, mass=POSITIVE, frequency=POSITIVE, damping=Range(above=0, below=1))

    def transmission(self, frequency: Array, receptance: Numbers | float = 0.0) -> Numbers:
        """How much of a harmonic line load passes through the slab.

        Args:
            frequency: The load's frequencies, in Hz.
            receptance: The invert's complex displacement under a unit load at each frequency, in m per kN/m.
                At 0 the invert is rigid.

        Returns:
            The complex ratio of the force on the invert to the load on the slab.
        """
        ratio = frequency / self.frequency
        spring = 1 + 2j * self.damping * ratio
        return spring / (spring * (1 - self.mass * (2 * np.pi * frequency) ** 2 * receptance) - ratio**2)
