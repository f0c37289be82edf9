"""A suite's response in one assumed soil."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.core.result import Result
from tunnelkit.ground.column import Column, middles
from tunnelkit.ground.layers import overlap
from tunnelkit.seismic.motion.record import Record
from tunnelkit.seismic.nonlinear.damping import node_masses
from tunnelkit.seismic.nonlinear.soil import Springs
from tunnelkit.seismic.nonlinear.stepping import Histories
from tunnelkit.seismic.site.first_mode import exact_period
from tunnelkit.seismic.site.free_field import FieldSet, FreeField, sample_field


def _peaks(histories: Array) -> Array:
    return np.maximum(histories.max(axis=0), -histories.min(axis=0)).astype(float)


@dataclass(frozen=True, kw_only=True)
class Trial(Result):
    """The responses to all the records, of the ground with its strength times `strength_factor`.

    A `record_` value lists each record's peak. Every other value is the mean of those peaks.
    """

    strength_factor: float
    effective_stress: bool
    column: Column
    strength: Array
    springs: Springs
    histories: Histories
    tunnel: tuple[float, float] | None

    KEYS: ClassVar = {
        "strength_factor": "",
        "effective_stress": "",
        "surface_acceleration": "m/s²",
        "surface_displacement": "m",
        "tunnel_displacement": "m",
        "record_surface_acceleration": "m/s²",
        "record_surface_displacement": "m",
        "record_tunnel_displacement": "m",
    }

    def relative_displacement(self, top: float, bottom: float) -> Array:
        """The displacement of one depth past another, in m, by time and record."""
        inside = overlap(self.column.boundaries, top, bottom).astype(np.float32)
        return np.einsum("tsr,s->tr", self.histories.strain, inside).astype(float)

    def peaks_between(self, top: float, bottom: float) -> Array:
        return _peaks(self.relative_displacement(top, bottom))

    @cached_property
    def surface_records(self) -> tuple[Record, ...]:
        acceleration = -self.histories.stress[:, 0].astype(float) / node_masses(self.column)[0]
        return tuple(Record(acceleration=x, time_step=self.histories.interval) for x in acceleration.T)

    @property
    def record_surface_acceleration(self) -> Array:
        return np.array([record.peak_acceleration for record in self.surface_records])

    @cached_property
    def record_surface_displacement(self) -> Array:
        return self.peaks_between(0, self.column.boundaries[-1])

    @cached_property
    def record_tunnel_displacement(self) -> Array | None:
        return self.peaks_between(*self.tunnel) if self.tunnel else None

    @property
    def surface_acceleration(self) -> float:
        return float(self.record_surface_acceleration.mean())

    @property
    def surface_displacement(self) -> float:
        return float(self.record_surface_displacement.mean())

    @property
    def tunnel_displacement(self) -> float | None:
        peaks = self.record_tunnel_displacement
        return None if peaks is None else float(peaks.mean())

    @cached_property
    def displacement(self) -> Array:
        """The peak displacement at the surface, the middle of each sublayer and the bedrock, in m."""
        shear = self.histories.strain * self.column.thickness[:, None].astype(np.float32)
        at_middles = _peaks(np.cumsum(shear[:, ::-1], axis=1)[:, ::-1] - shear / 2).mean(axis=1)
        return np.array([self.surface_displacement, *at_middles, 0])

    @property
    def strain(self) -> Array:
        """The peak strain of each sublayer. In one that has failed, it depends on the mesh."""
        return self.histories.peak_strain.mean(axis=1)

    @cached_property
    def stress(self) -> Array:
        """The peak stress of each sublayer, in kPa."""
        return _peaks(self.histories.stress).mean(axis=1)

    @property
    def modulus(self) -> Array:
        """Each sublayer's secant, in kPa: the records' mean stress on the backbone over their mean strain."""
        return np.average(self.histories.modulus, weights=self.histories.peak_strain, axis=1)

    @property
    def pore_ratio(self) -> Array:
        return self.histories.pore_ratio.mean(axis=1)

    @cached_property
    def natural_period(self) -> float:
        return exact_period(self.column.travel_time(self.modulus), self.column.impedance(self.modulus))

    def stress_at(self, depth: Array, stress: Array) -> Array:
        """The stress at any `depth`, from one `stress` for each sublayer.

        It is linear between their middles, and 0 at the surface.
        """
        levels, values = np.append(0, middles(self.column.boundaries)), np.append(0, stress)
        slope = (values[-1] - values[-2]) / (levels[-1] - levels[-2])
        return np.interp(depth, levels, values) + slope * np.maximum(depth - levels[-1], 0)

    def _field(self, strain: Array, stress: Array) -> FreeField:
        bounds = self.column.boundaries
        moved = np.append(np.cumsum((strain * self.column.thickness)[::-1])[::-1], 0)
        at_bounds = self.stress_at(bounds, stress)
        return sample_field(
            lambda z: (np.interp(z, bounds, moved), np.interp(z, bounds, at_bounds)),
            bounds,
            self.modulus,
            self.natural_period,
        )

    def fields(self, top: float, bottom: float) -> FieldSet:
        """Each record's field when it moves one depth furthest past another, the upper one to the right."""
        history = self.relative_displacement(top, bottom)
        instants = np.abs(history).argmax(axis=0)
        runs = np.arange(history.shape[1])
        sign = np.copysign(1, history[instants, runs])[:, None]
        strain, stress = (sign * x[instants, :, runs] for x in (self.histories.strain, self.histories.stress))
        return FieldSet(
            mean=self._field(strain.mean(axis=0), stress.mean(axis=0)),
            records=tuple(map(self._field, strain, stress)),
            strength_factor=self.strength_factor,
            effective_stress=self.effective_stress,
        )
