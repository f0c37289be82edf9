"""From a spectrum of velocity to the numbers that limits are set on. They follow others' accounts of each
standard.
"""

from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.core.defaults.vibration import VIBRATION_BANDS
from tunnelkit.core.result import Result
from tunnelkit.vibration import levels

Foundation = Literal["timber", "low_masonry", "masonry", "large"]
COUPLING = {"timber": -5, "low_masonry": -7, "masonry": -10, "large": -13}
"""What a building's foundation takes off, in dB (FTA 2018)."""
FLOOR_RESONANCE = 6
RADIATION = -5
VDB = 20 * np.log10(25.4)
"""VdB is re 25.4 nm/s, so it is this much below a level re 1 nm/s."""
Criteria = Literal["homes", "institutions", "VC-A", "VC-B", "VC-C", "VC-D", "VC-E"]
_FTA = {"homes": ((72, 35), (75, 38), (80, 43)), "institutions": ((75, 40), (78, 43), (83, 48))}
"""The FTA's limits in VdB and dBA, for over 70, for 30 to 70, and for fewer trains a day."""
_EQUIPMENT = {"VC-A": 51e-6, "VC-B": 25e-6, "VC-C": 13e-6, "VC-D": 6.4e-6, "VC-E": 3.2e-6}
DOSES = {"day_dose": 0.4, "night_dose": 0.2}
"""The vibration doses, in m/s^1.75, from which adverse comment in a home is possible."""


def named_limits(criteria: Criteria, trains: float) -> dict[str, float]:
    """The limits of the `criteria` for so many `trains` in 24 hours, by the key of the value that each
    limits.
    """
    if criteria in _EQUIPMENT:
        return {"band_velocity": _EQUIPMENT[criteria]}
    vdb, noise = _FTA[criteria][0 if trains > 70 else 1 if trains >= 30 else 2]
    return {"vdb": vdb, "noise_level": noise, **(DOSES if criteria == "homes" else {})}


def a_weighting(frequency: Array) -> Array:
    """The A-weighting at each frequency, in dB."""
    s = frequency**2
    return 2 + 20 * np.log10(
        12194**2 * s**2 / ((s + 20.6**2) * np.sqrt((s + 107.7**2) * (s + 737.9**2)) * (s + 12194**2))
    )


def wm_weighting(frequency: Array) -> Array:
    """The gain on acceleration in buildings (ISO 2631-2)."""
    return (
        (1 + (frequency / 5.684) ** 2) * (1 + (0.794 / frequency) ** 4) * (1 + (frequency / 100) ** 4)
    ) ** -0.5


def fta_level(distance: Array, speed: float) -> Array:
    """FTA's curve for transit, in VdB, at a slant `distance` in m and a `speed` in m/s. It holds from 3 to 91
    m.
    """
    x = np.log10(np.clip(distance / 0.3048, 10, 300))
    return 85.88 - 1.06 * x - 2.32 * x**2 - 0.87 * x**3 + 20 * np.log10(speed / 22.352)


@dataclass(frozen=True, kw_only=True)
class Exposure(Result):
    """The vertical motion at one place while a train passes. Indoors it includes the `adjustment`.

    Attributes:
        name: The place's name.
        offset: The offset of its point that is nearest to the track, in m.
        depth: The depth of that point, in m.
        frequency: The middle of each one-third-octave band, in Hz.
        squares: The mean square of the velocity in each band, in m²/s².
        passing: The time for which trains pass by day and by night, in s.
        velocity_level: The velocity in all bands together, in dB re 10⁻⁹ m/s.
        band_velocity_level: The velocity in each band, in dB re 10⁻⁹ m/s.
        vibration_level: The acceleration weighted as in JIS C 1510, in dB re 10⁻⁵ m/s².
        vdb: The velocity level in VdB, which is re 25.4 nm/s.
        fta_vdb: FTA's empirical level for the same place, in VdB.
        day_dose: The vibration dose of a day's trains, in m/s^1.75.
        night_dose: The vibration dose of a night's trains, in m/s^1.75.
        adjustment: What the building's foundation and floor add, in dB, or None on the ground.
    """

    name: str
    offset: float
    depth: float
    frequency: Array
    squares: Array
    passing: tuple[float, float]
    adjustment: float | None
    fta_vdb: float

    KEYS: ClassVar = {
        "name": "",
        "offset": "m",
        "depth": "m",
        **dict.fromkeys(("velocity_level", "band_velocity_level", "vibration_level", "vdb", "fta_vdb"), "dB"),
        "noise_level": "dB",
        "band_velocity": "m/s",
        **dict.fromkeys(DOSES, "m/s^1.75"),
        "adjustment": "dB",
    }

    @property
    def band_velocity_level(self) -> Array:
        return np.asarray(levels.decibels(self.squares, levels.REFERENCE_VELOCITY))

    @property
    def velocity_level(self) -> float:
        return float(levels.decibels(self.squares.sum(), levels.REFERENCE_VELOCITY))

    @property
    def vdb(self) -> float:
        return float(self.velocity_level - VDB)

    @property
    def band_velocity(self) -> float:
        """The greatest root mean square of the velocity in any band up to 80 Hz, in m/s."""
        return float(np.sqrt(self.squares[self.frequency < VIBRATION_BANDS * levels.HALF_BAND].max()))

    def _acceleration(self, gain: Array) -> float:
        return float(self.squares @ (2 * np.pi * self.frequency * gain) ** 2)

    @property
    def vibration_level(self) -> float:
        weighted = self._acceleration(np.abs(levels.vertical_weighting(self.frequency)))
        return float(levels.decibels(weighted, levels.REFERENCE_ACCELERATION))

    @property
    def noise_level(self) -> float:
        """The ground-borne noise in a room whose floor moves so, in dBA."""
        weighted = self.squares @ 10 ** (a_weighting(self.frequency) / 10)
        return float(levels.decibels(weighted, levels.REFERENCE_VELOCITY) - VDB + RADIATION)

    def _dose(self, seconds: float) -> float:
        return float(1.4 * self._acceleration(wm_weighting(self.frequency)) ** 0.5 * seconds**0.25)

    @property
    def day_dose(self) -> float:
        return self._dose(self.passing[0])

    @property
    def night_dose(self) -> float:
        return self._dose(self.passing[1])
