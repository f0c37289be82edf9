"""The roughness of rail and wheel, in one-third octaves of wavelength, in dB re 1 µm."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from tunnelkit.core.checks import FINITE, POSITIVE, Array, check_choice, check_table
from tunnelkit.core.defaults.vibration import WORN
from tunnelkit.vibration.levels import HALF_BAND, Bands

Rail = Literal["average", "iso_3095", "fra_1", "fra_2", "fra_3", "fra_4", "fra_5", "fra_6"]
Wheel = Literal["smooth", "worn"]
_WAVELENGTHS = 2 * 10 ** (-np.arange(17) / 10)
_AVERAGE = np.array([35, 31, 28, 25, 23, 20, 17, 13.5, 10.5, 9, 6.5, 5.5, 5, 3.5, 2, 0.1, -0.2])
"""The roughness of an average network in dB, from 2 m down to 50 mm (CNOSSOS-EU, Table G-1)."""
_ISO_3095 = np.array([17.1, 15, 13, 11, 9, 7, 4.9, 2.9, 0.9, -1.1])
_FRA = (1.2107e-4, 1.0181e-4, 0.6816e-4, 0.5376e-4, 0.2095e-4, 0.0339e-4)
"""The FRA's roughness coefficient A_v of track classes 1 to 6, in m²·rad/m."""
_FRA_CORNER = 0.8245


def _average(wavelength: Array) -> Array:
    """An average network's roughness in dB.

    It rises by 40 dB a decade beyond the table's longest wave, and is level below its shortest.
    """
    within = np.interp(np.log(wavelength), np.log(_WAVELENGTHS[::-1]), _AVERAGE[::-1])
    return within + 40 * np.log10(np.maximum(wavelength / _WAVELENGTHS[0], 1))


@dataclass(frozen=True, kw_only=True)
class MeasuredRoughness:
    """The measured roughness of a rail or a wheel.

    Attributes:
        wavelength: Two or more wavelengths, in m, each greater than the one before.
        level: The root mean square in the band of each, in dB re 1 µm.
        bands: `"third"` or `"octave"`, the width of those bands. None is taken as one-third octaves.
    """

    wavelength: Sequence[float] | Array
    level: Sequence[float] | Array
    bands: Bands | None = None

    def __post_init__(self) -> None:
        check_table(self, wavelength=POSITIVE, level=FINITE)
        check_choice("bands", self.bands, (None, *get_args(Bands)))

    @property
    def thirds(self) -> Array:
        """The level in the one-third octave at each wavelength. An octave is shared by the table's slope."""
        level = np.asarray(self.level)
        if self.bands != "octave":
            return level
        slope = np.gradient(level, 10 * np.log10(self.wavelength))
        return level - 10 * np.log10(10 ** (-slope / 10) + 1 + 10 ** (slope / 10))

    @property
    def above_average(self) -> float:
        """The median by which it exceeds an average network's rail, in dB.

        That is taken as level beyond 10 m, where its slope would outrun any real track.
        """
        return float(np.median(self.thirds - _average(np.minimum(self.wavelength, 10))))

    def at(self, wavelength: Array, *, of_rail: bool = True) -> Array:
        """The level at any wavelength, along straight lines against its logarithm.

        Args:
            wavelength: The wavelengths, in m.
            of_rail: Whether it is a rail's. Past the table's ends a rail follows the average network's slope,
                since a level line would flatter a slab. A wheel's is held level.

        Returns:
            The level in each one-third-octave band, in dB re 1 µm.
        """
        within = np.clip(wavelength, self.wavelength[0], self.wavelength[-1])
        level = np.interp(np.log(within), np.log(self.wavelength), self.thirds)
        return level + of_rail * (_average(wavelength) - _average(within))


@dataclass(frozen=True, kw_only=True)
class Roughness:
    """The roughness of the rails and the wheels, which is what shakes the track.

    Attributes:
        rail: A measured roughness, `"average"` for an average network (CNOSSOS-EU), `"iso_3095"` for that
            standard's limit, or `"fra_1"` to `"fra_6"` for an FRA class of track.
        wheel: A measured roughness, `"smooth"`, which adds nothing, or `"worn"`, which adds 10 dB.
    """

    rail: Rail | MeasuredRoughness = "average"
    wheel: Wheel | MeasuredRoughness = "smooth"

    def __post_init__(self) -> None:
        for name, kinds in (("rail", Rail), ("wheel", Wheel)):
            if not isinstance(value := getattr(self, name), MeasuredRoughness):
                check_choice(name, value, get_args(kinds))

    def _of_rail(self, wavelength: Array) -> Array:
        if isinstance(self.rail, MeasuredRoughness):
            return self.rail.at(wavelength)
        if self.rail == "average":
            return _average(wavelength)
        if self.rail == "iso_3095":
            return MeasuredRoughness(wavelength=_WAVELENGTHS[:6:-1], level=_ISO_3095[::-1]).at(wavelength)
        k = 2 * np.pi / wavelength
        density = 0.25 * _FRA[int(self.rail[-1]) - 1] * _FRA_CORNER**2 / (k**2 * (k**2 + _FRA_CORNER**2))
        return 10 * np.log10(density * k * (HALF_BAND - 1 / HALF_BAND)) + 120

    def level(self, wavelength: Array) -> Array:
        """The roughness of rail and wheel together, whose energies add.

        Args:
            wavelength: The wavelengths, in m.

        Returns:
            The level in each one-third-octave band, in dB re 1 µm.
        """
        rail = self._of_rail(wavelength)
        if isinstance(self.wheel, MeasuredRoughness):
            return 10 * np.log10(10 ** (rail / 10) + 10 ** (self.wheel.at(wavelength, of_rail=False) / 10))
        return rail + WORN * (self.wheel == "worn")
