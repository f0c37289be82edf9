"""The case's tables as the solvers' own objects."""

from dataclasses import fields
from typing import Any

import numpy as np

from tunnelkit.case.ground import GroundTable, HyperbolicTable, LayerTable, TabulatedCurveTable
from tunnelkit.case.motions import MotionTable, SpectrumTable
from tunnelkit.case.schema import Case
from tunnelkit.case.table import CaseTable
from tunnelkit.fem import Hole, Lining
from tunnelkit.files.records import RecordFile
from tunnelkit.ground import GRAVITY, Bedrock, Ground, HyperbolicCurve, Layer, TabulatedCurve, vs_from_spt
from tunnelkit.seismic.longitudinal.tube import Tube, jointed_tube
from tunnelkit.seismic.motion.displacement import CORRECTIONS, SpectrumDisplacement
from tunnelkit.seismic.motion.record import Record
from tunnelkit.seismic.motion.spectra import JraSpectrum, Spectrum, TabulatedSpectrum, ground_type
from tunnelkit.seismic.ring.section import RingSection, ring_section

CONCRETE_DENSITY = 2.5


def values_for(kind: type, table: CaseTable) -> dict[str, Any]:
    """What a table holds of a solver's dataclass, whose fields have the same names."""
    values = {field.name: getattr(table, field.name, None) for field in fields(kind)}
    return {key: value for key, value in values.items() if value is not None}


def _layer(table: LayerTable) -> Layer:
    values = {field.name: getattr(table, field.name) for field in fields(Layer)}
    if table.unit_weight is not None:
        values["density"] = table.unit_weight / GRAVITY
    if table.vs is None and table.has_spt_rule:
        values["vs"] = vs_from_spt(spt_n=values["spt_n"], soil=values["soil"])
    if isinstance(table.curve, HyperbolicTable):
        values["curve"] = HyperbolicCurve(**dict(table.curve))
    elif isinstance(table.curve, TabulatedCurveTable):
        values["curve"] = TabulatedCurve(**dict(table.curve))
    return Layer(**values)


def build_ground(table: GroundTable) -> Ground:
    rock = table.bedrock
    given = values_for(Bedrock, rock) if rock else {}
    return Ground(
        layers=[_layer(layer) for layer in table.layers],
        bedrock=Bedrock(**given) if {"density", "vs"} <= given.keys() else None,
        water_table=table.water_table,
        surcharge=table.surcharge,
        water_table_known=table._water_table_known,
        doubts=table._doubts,
    )


def build_spectrum(case: Case, motion: MotionTable, ground: Ground) -> SpectrumDisplacement:
    spectrum: Spectrum
    if isinstance(motion.spectrum, SpectrumTable):
        spectrum = TabulatedSpectrum(**dict(motion.spectrum))
    elif motion.is_standard:
        assert motion.level
        kind = motion.ground_type or ground_type(ground=ground)
        spectrum = JraSpectrum(
            level=motion.level, ground_type=kind, zone_factor=motion.zone_factor, damping=motion.damping
        )
    else:
        read = case.motion_file(motion.name)
        assert isinstance(read, TabulatedSpectrum)
        spectrum = read
    c_n, c_a = CORRECTIONS[motion.level or "1"]
    return SpectrumDisplacement(spectrum=spectrum, c_n=motion.c_n or c_n, c_a=motion.c_a or c_a)


def build_record(case: Case, motion: MotionTable) -> Record:
    record = case.motion_file(motion.name)
    assert isinstance(record, RecordFile)
    return record if motion.scale_to_peak is None else record.scaled_to(motion.scale_to_peak)


def build_section(case: Case) -> RingSection:
    assert case.tunnel and case.tunnel.lining
    lining = case.tunnel.lining
    return ring_section(
        outer_diameter=case.tunnel.outer_diameter,
        thickness=lining.thickness,
        youngs_modulus=lining.youngs_modulus,
        area=lining.area,
        inertia=lining.inertia,
        rigidity_ratio=lining.rigidity_ratio,
    )


def build_hole(case: Case) -> Hole:
    assert case.tunnel
    return Hole(depth=case.tunnel.depth, radius=case.tunnel.outer_diameter / 2)


def build_lining(case: Case) -> Lining | None:
    """With neither a density nor a weight, it weighs as reinforced concrete; `plausibility` warns of that."""
    if not (case.tunnel and (table := case.tunnel.lining)):
        return None
    section = build_section(case)
    return Lining(
        thickness=table.thickness,
        axial_stiffness=float(section.axial_stiffness),
        bending_stiffness=float(section.bending_stiffness),
        mass=(table.density or CONCRETE_DENSITY) * float(section.area)
        if table.weight is None
        else table.weight / GRAVITY,
    )


def build_tube(case: Case) -> Tube:
    assert case.tunnel and case.tunnel.lining and case.longitudinal
    lining, table, diameter = case.tunnel.lining, case.longitudinal, case.tunnel.outer_diameter
    return jointed_tube(
        outer_diameter=diameter,
        thickness=lining.thickness,
        youngs_modulus=lining.youngs_modulus,
        area=table.area or (lining.area and np.pi * (diameter - lining.thickness) * lining.area),
        ring_width=table.ring_width,
        joint_stiffness=table.bolts and table.bolt_stiffness and table.bolts * table.bolt_stiffness,
    )
