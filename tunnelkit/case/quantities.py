"""The kinds of value that a case file holds, each with its unit and its possible and usual ranges."""

import math
import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import PlainValidator
from pydantic_core import core_schema

from tunnelkit.checks import POISSON, InputError, Range
from tunnelkit.files.units import parse_quantity

CLEARANCE = 0.01
"""The least ground around a tunnel in a finite-element model, over its radius."""


@dataclass(frozen=True)
class Quantity:
    """Outside `possible` a value is a fault, and outside `usual` a warning.

    `possible` is far wider than any site; it also keeps the arithmetic clear of overflow.
    """

    unit: str
    possible: Range
    usual: tuple[float, float] | None = None
    whole: bool = False

    @property
    def allowed(self) -> str:
        return f"{'a whole number, ' * self.whole}{self.possible} {self.unit}".strip()

    def convert(self, value: object) -> float:
        if isinstance(value, str):
            try:
                number = parse_quantity(value, self.unit)
            except InputError as error:
                raise InputError(f"{error}; allowed: {self.allowed}") from None
        elif isinstance(value, int | float) and not isinstance(value, bool):
            number = float(value) if abs(value) < 1e300 else math.nan
        else:
            raise InputError(f"must be a number, or text with a number and its unit; allowed: {self.allowed}")
        if not self.possible.holds(number) or (self.whole and number % 1):
            raise InputError(f"must be {'' if math.isfinite(number) else 'a finite number, '}{self.allowed}")
        return number

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.convert)


def _between(unit: str, least: float, most: float, usual: tuple[float, float] | None = None) -> Quantity:
    return Quantity(unit, Range(at_least=least, at_most=most), usual)


def _text(value: object) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        value = str(value)
    if not isinstance(value, str):
        raise InputError("must be text, in quotes")
    if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff\ud800-\udfff]", value):
        raise InputError("must be text with no control character")
    if len(value) > 500:
        raise InputError("must be text of at most 500 characters")
    return value


Text = Annotated[str, PlainValidator(_text)]

LayerThickness = Annotated[float, _between("m", 0.001, 1e5, (0.01, 500))]
AxisDepth = Annotated[float, _between("m", 0.001, 1e5, (1, 500))]
WaterTable = Annotated[float, _between("m", 0, 1e5, (0, 500))]
Diameter = Annotated[float, _between("m", 0.001, 1e4, (0.5, 25))]
LiningThickness = Annotated[float, _between("m", 0.001, 1e3, (0.02, 2))]
Area = Annotated[float, _between("m²", 1e-9, 1e3, (0.002, 2))]
Inertia = Annotated[float, _between("m⁴", 1e-15, 1e6, (1e-7, 1))]
Displacement = Annotated[float, _between("m", 1e-9, 1e3, (1e-4, 1))]
GrainSize = Annotated[float, _between("mm", 1e-6, 1e4, (1e-4, 300))]

SoilDensity = Annotated[float, _between("t/m³", 0.01, 25, (1, 3))]
LiningDensity = Annotated[float, _between("t/m³", 0.01, 25, (1.5, 8))]
LiningWeight = Annotated[float, _between("kPa", 0, 1e4, (0.3, 50))]
UnitWeight = Annotated[float, _between("kN/m³", 0.1, 250, (9.8, 30))]

ShearVelocity = Annotated[float, _between("m/s", 0.01, 2e4, (30, 4000))]
PressureVelocity = Annotated[float, _between("m/s", 0.01, 2e4, (100, 8000))]
SpectralVelocity = Annotated[float, _between("m/s", 1e-9, 1e3, (0.01, 3))]

SoilModulus = Annotated[float, _between("kPa", 1e-3, 1e12, (300, 1e8))]
LiningModulus = Annotated[float, _between("kPa", 1e-3, 1e12, (5e6, 2.5e8))]
Cohesion = Annotated[float, _between("kPa", 0, 1e7, (0, 5000))]
Pressure = Annotated[float, _between("kPa", 0, 1e7, (0, 2000))]

FrictionAngle = Annotated[float, _between("°", 0, 89, (0, 50))]
Poisson = Annotated[float, Quantity("", POISSON, (0.1, 0.5))]
LiningPoisson = Annotated[float, Quantity("", POISSON, (0, 0.35))]
Damping = Annotated[float, Quantity("", Range(at_least=0, below=0.5), (0, 0.3))]
Strain = Annotated[float, _between("", 1e-9, 1)]
ReferenceStrain = Annotated[float, _between("", 1e-9, 1, (1e-4, 0.01))]
ModulusRatio = Annotated[float, _between("", 1e-4, 1)]
RigidityRatio = Annotated[float, _between("", 1e-6, 1, (0.3, 1))]
EarthPressureRatio = Annotated[float, _between("", 0.01, 100, (0.2, 3))]
BlowCount = Annotated[float, _between("", 0, 1e4, (0, 300))]
Percent = Annotated[float, _between("%", 0, 100)]
PlasticityIndex = Annotated[float, _between("%", 0, 1000, (0, 200))]

Period = Annotated[float, _between("s", 1e-3, 100)]
SpectrumPeriod = Annotated[float, _between("s", 0, 1000)]
TimeStep = Annotated[float, _between("s", 1e-6, 1, (1e-4, 0.05))]
Acceleration = Annotated[float, _between("m/s²", 1e-9, 1e4, (1e-3, 60))]
PeakAcceleration = Annotated[float, _between("m/s²", 1e-9, 1e4, (1e-3, 30))]
SpectrumDamping = Annotated[float, Quantity("", Range(at_least=1e-3, below=0.5), (0.01, 0.3))]
ZoneFactor = Annotated[float, _between("", 0.01, 100, (0.7, 1.2))]
Correction = Annotated[float, _between("", 0.01, 100, (1, 4))]
Bandwidth = Annotated[float, _between("", 0.1, 3)]
StrainRatio = Annotated[float, _between("", 0.01, 1, (0.4, 1))]
Iterations = Annotated[float, Quantity("", Range(at_least=1, at_most=1000), whole=True)]
CyclicStrength = Annotated[float, _between("", 1e-3, 100, (0.05, 2))]
LiquefiedStrain = Annotated[float, _between("", 1e-6, 10, (1e-3, 0.2))]
RingWidth = Annotated[float, _between("m", 0.01, 1000, (0.3, 3))]
SectionArea = Annotated[float, _between("m²", 1e-6, 1e6, (0.01, 100))]
Bolts = Annotated[float, _between("", 1, 1e4, (4, 200))]
BoltStiffness = Annotated[float, _between("kN/m", 1, 1e12, (1e3, 1e7))]
SpringFactor = Annotated[float, _between("", 1e-4, 1e4, (0.1, 30))]

Offset = Annotated[float, _between("m", -1e4, 1e4, (-500, 500))]
Depth = Annotated[float, _between("m", 0, 1e5, (0, 500))]
Height = Annotated[float, _between("m", 0.1, 1e3, (2, 300))]
Margin = Annotated[float, _between("m", 0.01, 1e6)]
Segments = Annotated[float, Quantity("", Range(at_least=32, at_most=256), whole=True)]
Thrust = Annotated[float, _between("kN", 0, 1e9, (100, 5e5))]
Share = Annotated[float, _between("", 0, 1)]
ShieldLength = Annotated[float, _between("m", 0.01, 1e3, (2, 20))]
TailLength = Annotated[float, _between("m", 0.01, 100, (0.5, 10))]
VolumeLoss = Annotated[float, _between("", 0, 0.2, (0, 0.05))]
TroughWidth = Annotated[float, _between("", 0.05, 5, (0.2, 0.7))]
MovementLimit = Annotated[float, _between("m", 1e-6, 1, (5e-4, 0.1))]

AMPLITUDE = Range(at_least=1e-9, at_most=1e7)
Frequency = Annotated[float, _between("Hz", 0.01, 2000, (1, 250))]
HighestFrequency = Annotated[float, _between("Hz", 2, 2000, (16, 250))]
PulseDuration = Annotated[float, _between("s", 1e-4, 4, (2e-3, 0.5))]
LoadTimeStep = Annotated[float, _between("s", 1e-6, 0.25)]
SlabMass = Annotated[float, _between("t/m", 1e-3, 1e3, (0.5, 20))]
SlabFrequency = Annotated[float, _between("Hz", 0.5, 500, (4, 50))]
SlabDamping = Annotated[float, _between("", 1e-3, 0.99, (0.02, 0.4))]
Reach = Annotated[float, _between("m", 0.1, 1e4)]
Fineness = Annotated[float, _between("", 2, 30)]

LateralRatio = Annotated[float, _between("", 0, 5, (0.3, 1))]
SubgradeModulus = Annotated[float, _between("kPa/m", 0, 1e9, (0, 1e5))]
SteelArea = Annotated[float, _between("m²", 1e-7, 1, (2e-4, 0.03))]
BarCover = Annotated[float, _between("m", 0.001, 10, (0.02, 0.2))]
ModularRatio = Annotated[float, _between("", 1, 100, (5, 15))]
ConcreteStress = Annotated[float, _between("kPa", 1, 1e6, (5e3, 1e5))]
SteelStress = Annotated[float, _between("kPa", 1, 1e7, (1e5, 7e5))]
ShearStress = Annotated[float, _between("kPa", 0.01, 1e6, (200, 3000))]
Factor = Annotated[float, _between("", 1, 100, (1, 2))]
DiameterLimit = Annotated[float, _between("", 1e-5, 0.2, (1e-3, 0.02))]
LayerNumber = Annotated[float, Quantity("", Range(at_least=1, at_most=1000), whole=True)]
Inclination = Annotated[float, _between("°", 0, 85)]
