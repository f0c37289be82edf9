"""The `[ground]` table and those inside it."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Discriminator, Field, PrivateAttr, Tag

from tunnelkit.case import quantities as q
from tunnelkit.case.table import CaseTable, DataTable
from tunnelkit.files.logs.borehole import MOST_LAYERS, MOST_TESTS
from tunnelkit.ground.layers import Soil
from tunnelkit.ground.velocities import SPT_RULES
from tunnelkit.result import Caution


class HyperbolicTable(CaseTable):
    reference_strain: q.ReferenceStrain
    max_damping: q.Damping


class TabulatedCurveTable(CaseTable):
    strain: tuple[q.Strain, ...]
    modulus_ratio: tuple[q.ModulusRatio, ...]
    damping: tuple[q.Damping, ...]


def _curve_form(value: Any) -> str:
    if isinstance(value, CaseTable):
        value = dict(value)
    if not isinstance(value, dict):
        return "(name)"
    return "(tabulated)" if value.keys() & TabulatedCurveTable.model_fields.keys() else "(hyperbolic)"


# A tag is in brackets so that it can be told from a key in the place of a fault.
Curve = Annotated[
    Annotated[Literal["linear", "darendeli"], Tag("(name)")]
    | Annotated[HyperbolicTable, Tag("(hyperbolic)")]
    | Annotated[TabulatedCurveTable, Tag("(tabulated)")],
    Discriminator(_curve_form),
]


class LayerValues(DataTable):
    name: q.Text = ""
    soil: Soil | None = None
    thickness: q.LayerThickness | None = None
    density: q.SoilDensity | None = None
    unit_weight: q.UnitWeight | None = None
    vs: q.ShearVelocity | None = None
    vp: q.PressureVelocity | None = None
    poisson: q.Poisson | None = None
    damping: q.Damping | None = None
    spt_n: q.BlowCount | None = None
    spt_depths: Annotated[tuple[q.Depth, ...], Field(max_length=MOST_TESTS)] = ()
    spt_counts: Annotated[tuple[q.BlowCount, ...], Field(max_length=MOST_TESTS)] = ()
    youngs_modulus: q.SoilModulus | None = None
    k0: q.EarthPressureRatio | None = None
    cohesion: q.Cohesion | None = None
    friction_angle: q.FrictionAngle | None = None
    fines_percent: q.Percent | None = None
    plasticity_index: q.PlasticityIndex | None = None
    d50_mm: q.GrainSize | None = None
    d10_mm: q.GrainSize | None = None
    cyclic_strength: q.CyclicStrength | None = None
    liquefied_strain: q.LiquefiedStrain | None = None
    reduction_factor: q.ModulusRatio | None = None
    curve: Curve = "linear"


class OverrideTable(LayerValues):
    """It applies to the layers that meet every one of its SELECTORS."""

    layer: q.LayerNumber | None = None
    where_soil: Soil | None = None
    where_name: q.Text | None = None
    where_depth: Annotated[
        tuple[q.Depth, ...], BeforeValidator(lambda x: x if isinstance(x, list | tuple) else [x])
    ] = ()


SELECTORS = ("layer", "where_soil", "where_name", "where_depth")


class LayerTable(LayerValues):
    thickness: q.LayerThickness

    @property
    def has_spt_rule(self) -> bool:
        """Whether Vs could be found from the blow count."""
        return self.soil in SPT_RULES and self.spt_n is not None and not self.spt_n < 1


class BedrockTable(DataTable):
    density: q.SoilDensity | None = None
    vs: q.ShearVelocity | None = None
    vp: q.PressureVelocity | None = None
    poisson: q.Poisson | None = None
    damping: q.Damping | None = None


class GroundTable(DataTable):
    water_table: q.WaterTable | None = None
    surcharge: q.Pressure = 0.0
    layers: Annotated[tuple[LayerTable, ...], Field(max_length=MOST_LAYERS)] = ()
    bedrock: BedrockTable | None = None
    file: q.Text | None = None
    borehole: q.Text | None = None
    sheet: q.Text | None = None
    laboratory_file: q.Text | None = None
    inclination: q.Inclination | None = None
    bedrock_depth: q.AxisDepth | None = None
    overrides: Annotated[tuple[OverrideTable, ...], Field(max_length=MOST_LAYERS)] = ()

    # What a log left unknown, which no key of the table can say.
    _doubts: tuple[Caution, ...] = PrivateAttr(())
    _water_table_known: bool = PrivateAttr(True)
