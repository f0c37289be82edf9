"""The nonlinear response that a design takes: the worse of several strengths, each the mean of a suite."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from tunnelkit.core.checks import Array
from tunnelkit.core.result import Result
from tunnelkit.ground.layers import TOUCHING, overlap
from tunnelkit.seismic.motion.displacement import DisplacementSpectrum, SuiteDisplacement
from tunnelkit.seismic.motion.record import Record
from tunnelkit.seismic.motion.suite import Suite
from tunnelkit.seismic.nonlinear.stepping import BaseMotion
from tunnelkit.seismic.nonlinear.trial import Trial
from tunnelkit.seismic.site.free_field import FieldSet, FreeField
from tunnelkit.seismic.site.response import SiteResponse


@dataclass(frozen=True, kw_only=True)
class Slip(Result):
    """A failed `layer`, numbered from 1, and the peak displacement of its top past its foot."""

    layer: int
    top: float
    bottom: float
    slip: float

    KEYS: ClassVar = {"layer": "", "top": "m", "bottom": "m", "slip": "m"}


@dataclass(frozen=True, kw_only=True)
class NonlinearSite(SiteResponse):
    """The `SiteResponse` in time, with each value the greatest of several trials.

    Its `shear_strain` ends at the strain where a sublayer fails, and `slips` tells the rest. A name that only
    the `guideline`'s method has, such as `base_stress`, is answered from there.

    Attributes:
        trials: The response for each factor on the strength, as the mean of the records' peaks.
        slips: Each layer that fails, with its `top`, `bottom` and `slip` in m.
        failed: Whether each sublayer fails.
        applied_at: Where the records act, which is `"outcrop"` or `"within"`.
        mesh_change: The share by which halving the sublayers changed the surface's or the tunnel's
            displacement.
        surface_acceleration: The peak acceleration of the surface, in m/s².
    """

    records: tuple[Record, ...]
    applied_at: BaseMotion
    trials: tuple[Trial, ...]
    slips: tuple[Slip, ...]
    failed: NDArray[np.bool_]
    mesh_change: float
    suite: Suite | None = None

    method: ClassVar = "nonlinear"
    OWN_KEYS: ClassVar = SiteResponse.KEYS | {
        "surface_acceleration": "m/s²",
        "damping": "",
        "pore_ratio": "",
        "applied_at": "",
        "mesh_change": "",
        "slips": "",
        "trials": "",
        "guideline": "",
    }

    @property
    def KEYS(self) -> dict[str, str]:  # type: ignore[override]
        """The attributes that are shown and stored, with the guideline's among them, and their units."""
        return {**(self.guideline.KEYS if self.guideline else {}), **self.OWN_KEYS}

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or not (guideline := vars(self).get("guideline")):
                raise AttributeError(f"a nonlinear response has no {name!r}")
            return getattr(guideline, name)

    def governing(self, top: float, bottom: float) -> Trial:
        """The trial that moves one depth furthest past another."""
        return max(self.trials, key=lambda trial: trial.peaks_between(top, bottom).mean())

    def fails_between(self, top: float, bottom: float) -> bool:
        return bool(self.failed[overlap(self.column.boundaries, top, bottom) > TOUCHING].any())

    @cached_property
    def design_trial(self) -> Trial:
        """The trial that governs at the tunnel, or at the surface if there is no tunnel."""
        return self.governing(*self.span)

    @property
    def surface_acceleration(self) -> float:
        return max(trial.surface_acceleration for trial in self.trials)

    @property
    def surface_record(self) -> Record:
        return self.design_trial.surface_records[0]

    @property
    def damping(self) -> Array:
        """The damping ratio at each depth, which is the curve's own at the peak strain."""
        strains = zip(self.column.curves, self.shear_strain[1:-1], strict=True)
        return np.pad(np.array([curve.damping_at(strain) for curve, strain in strains]), 1, mode="edge")

    @property
    def pore_ratio(self) -> Array | None:
        """The estimate of the greatest excess pore pressure over σ′v, if effective stress was run."""
        ratios = [trial.pore_ratio for trial in self.trials if trial.effective_stress]
        return np.pad(np.max(ratios, axis=0), 1, mode="edge") if ratios else None

    @property
    def stiffest_modulus(self) -> Array:
        return np.max([trial.modulus for trial in self.trials], axis=0)

    @property
    def displacement_spectrum(self) -> DisplacementSpectrum | SuiteDisplacement:
        """The displacement spectrum: the guideline's for a spectrum, or else that of the surface's computed
        records.
        """
        if self.suite and self.guideline and (given := self.guideline.displacement_spectrum):
            return given
        return SuiteDisplacement(suites=[trial.surface_records for trial in self.trials])

    def relative_displacement(self, top: float, bottom: float) -> Array:
        """The history of the displacement between two depths under the first record, in m."""
        return self.governing(top, bottom).relative_displacement(top, bottom)[:, 0]

    def peak_between(self, top: float, bottom: float) -> float:
        return float(self.governing(top, bottom).peaks_between(top, bottom).mean())

    def free_field(self, top: float, bottom: float) -> FreeField:
        """The mean of the records' fields, in the trial that governs between two depths.

        Args:
            top: The upper depth, such as that of the crown, in m.
            bottom: The lower depth, such as that of the invert, in m.

        Returns:
            A `FreeField`, as `analyse_ring` takes it, with its displacement in m and its stress in kPa.
        """
        return self.governing(top, bottom).fields(top, bottom).mean

    def field_sets(self, top: float, bottom: float) -> tuple[FieldSet, ...]:
        return tuple(trial.fields(top, bottom) for trial in self.trials)

    def peak_stress(self, depth: Array) -> Array:
        return np.max([trial.stress_at(depth, trial.stress) for trial in self.trials], axis=0)
