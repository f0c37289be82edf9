"""The factors of each way of checking. None was read in a standard, so each can be replaced."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from tunnelkit.core.checks import POSITIVE, check_choice, check_fields
from tunnelkit.lining.loads import RingLoads

Code = Literal["allowable", "jsce", "eurocode"]


OF_CODE = float("nan")
"""The default of a factor that differs from one code to the next."""
_PLAIN = dict.fromkeys(
    ("earth", "loosening", "lateral", "least_water", "most_water", "subgrade", "weight"), 1.0
)
_PLAIN |= {"steel": 1.0, "shear": 1.3, "compression": 1.1}
_BY_CODE = {
    "allowable": _PLAIN,
    # The severe end of each range.
    "jsce": _PLAIN
    | {"earth": 1.05, "loosening": 1.3, "lateral": 0.8, "least_water": 0.9, "subgrade": 0.9}
    | {"weight": 1.1, "compression": 1.3},
    "eurocode": _PLAIN
    | dict.fromkeys(("earth", "loosening", "most_water", "weight"), 1.35)
    | {"steel": 1.15, "shear": 1.0, "compression": 1.0},
}


@dataclass(frozen=True, kw_only=True)
class Factors:
    """The partial factors of one way of checking. One that is not given is that of the `code`.

    The manual's page of methods lists each code's set. None was read in a standard.

    Attributes:
        code: `"allowable"` for allowable stresses, or `"jsce"` or `"eurocode"` for limit states. The first
            seven factors below act only in a limit state.
        earth: The factor on the full overburden, with the surcharge and the buildings.
        loosening: The factor on a loosening pressure.
        lateral: The factor on the lateral ratio λ.
        least_water: The factor on the water pressure, at its least.
        most_water: The factor on the water pressure, at its most.
        subgrade: The factor on the modulus of the ground's reaction.
        weight: The factor on the lining's weight and on the pressure inside.
        steel: γs, which divides the strength of steel.
        shear: γb, which divides the concrete's share of the shear capacity.
        compression: γb, which divides the capacity in pure compression in a limit state.
        importance: γi, which divides every capacity.
        thrust_gain: The greatest βn, by which thrust raises the shear capacity.
        jack: The factor on the thrust of a jack.
        grout: The factor on the forces under grout.
        handling: The factor on the weight in lifting and stacking.
        impact: The further factor for impact in lifting and stacking.
    """

    code: Code = "allowable"
    earth: float = OF_CODE
    loosening: float = OF_CODE
    lateral: float = OF_CODE
    least_water: float = OF_CODE
    most_water: float = OF_CODE
    subgrade: float = OF_CODE
    weight: float = OF_CODE
    steel: float = OF_CODE
    shear: float = OF_CODE
    compression: float = OF_CODE
    importance: float = 1.0
    thrust_gain: float = 2.0
    jack: float = 1.2
    grout: float = 1.25
    handling: float = 1.4
    impact: float = 2.0

    def __post_init__(self) -> None:
        check_choice("code", self.code, ("allowable", "jsce", "eurocode"))
        for name, value in _BY_CODE[self.code].items():
            if getattr(self, name) is OF_CODE:
                object.__setattr__(self, name, value)
        check_fields(self, **{name: POSITIVE for name in vars(self) if name != "code"})

    @property
    def limit_state(self) -> bool:
        return self.code != "allowable"

    def on(self, loads: RingLoads) -> list[RingLoads]:
        """The permanent loads with these factors on them.

        They are taken with the least and with the most water, since water presses the ring round but adds
        thrust.

        Args:
            loads: The loads with no factor, from `ring_loads`.

        Returns:
            One set of `RingLoads`, in kPa, for each combination that must be checked.
        """
        earth = self.earth if loads.terzaghi is None else self.loosening
        inside = loads.internal_pressure
        # Where the sides push harder than the crown, a lower λ relieves the ring.
        sideways = loads.lateral_top + loads.lateral_bottom > 2 * loads.vertical
        return [
            replace(
                loads,
                earth=earth * loads.earth,
                earth_increase=tuple(np.multiply(earth, loads.earth_increase)),
                lateral_ratio=lateral * loads.lateral_ratio,
                water=water * loads.water,
                lateral_water=tuple(np.multiply(water, loads.lateral_water)),
                weight=self.weight * loads.weight,
                internal_pressure=None if inside is None else self.weight * inside,
            )
            for water in sorted({self.least_water, self.most_water})
            for lateral in sorted({self.lateral, 1.0} if sideways else {self.lateral})
        ]


CODES = {code: Factors(code=code) for code in get_args(Code)}
MATERIALS = {"eurocode": {"concrete_factor": 1.5, "member_factor": 1.0}}
"""The factors γc and γb of each code whose own differ from the defaults of `Limits`."""
