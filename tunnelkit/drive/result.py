"""What is found of one or two drives."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.core.result import Caution, Result
from tunnelkit.drive.buildings import BuildingDamage
from tunnelkit.drive.defaults import SourcedDriving
from tunnelkit.drive.design import (
    DesignTrough,
)
from tunnelkit.drive.factors import Driving
from tunnelkit.drive.fitting import Fit
from tunnelkit.drive.gaussian import GaussianTrough
from tunnelkit.drive.profile import DriveProfile
from tunnelkit.drive.readings import Instruments, Stage
from tunnelkit.drive.real_soil import NonlinearAnalysis
from tunnelkit.drive.refinement import Refinement
from tunnelkit.drive.unit_loads import DriveModel
from tunnelkit.drive.window import OperatingWindow


@dataclass(frozen=True, kw_only=True)
class DriveAnalysis(Result):
    """The movements from one or two drives, and what they do to the buildings above.

    Attributes:
        design: The deepest trough of any method, with its `method`, and its `max_settlement` and `settlement`
            in m. The limits are judged on it.
        max_settlement: The greatest settlement of the elastic model's surface in any stage, in m.
        max_heave: The greatest heave of that surface in any stage, in m.
        settlement_without_rebound: The greatest settlement if removing the soil's weight did not lift the
            ground, in m.
        drivings: The `Driving` that was used for each tunnel.
        sourced: Each of those, with the working behind the values that were not given.
        stages: The elastic model's readings after each `Stage`.
        gaussian: The `GaussianTrough` of each tunnel.
        profiles: The `DriveProfile` of each tunnel. There are none if a layer above an invert has no friction
            angle.
        buildings: For each building its worst `settlement` in m, `slope`, `tensile_strain` and `category`
            under any method.
        window: The `OperatingWindow`.
        refinement: The elastic model's greatest values on its mesh and on one half as fine, and whether they
            have `converged`.
        nonlinear: The drive in soil that yields, or None if that was not asked for.
        fitted: The `Fit` to the measurements, or None if there are none.
        assumed_for: The kind of soil that each tunnel's volume loss is the customary one of, if none was
            given.
        warnings: Which values were assumed, and where the case lies outside a method's range.
    """

    instruments: Instruments
    sourced: tuple[SourcedDriving, ...]
    stages: tuple[Stage, ...]
    settlement_without_rebound: float
    gaussian: tuple[GaussianTrough, ...]
    profiles: tuple[DriveProfile, ...]
    buildings: tuple[BuildingDamage, ...]
    window: OperatingWindow
    refinement: Refinement
    design: DesignTrough
    nonlinear: NonlinearAnalysis | None = None
    fitted: Fit | None = None
    assumed_for: tuple[str, ...] = ()
    warnings: tuple[Caution, ...] = ()

    KEYS: ClassVar = {
        **dict.fromkeys(("max_settlement", "max_heave", "settlement_without_rebound"), "m"),
        **dict.fromkeys(
            ("drivings", "stages", "gaussian", "profiles", "buildings", "window", "refinement"), ""
        ),
        **dict.fromkeys(("design", "nonlinear", "fitted"), ""),
    }

    @property
    def model(self) -> DriveModel:
        return self.instruments.model

    @property
    def drivings(self) -> tuple[Driving, ...]:
        return tuple(each.driving for each in self.sourced)

    @property
    def max_settlement(self) -> float:
        return max(0.0, *(stage.max_settlement for stage in self.stages))

    @property
    def gaussian_settlement(self) -> Array:
        """The settlement of all the tunnels' Gaussian troughs together, at the stages' offsets."""
        return np.sum([trough.at(self.instruments.offset)[:, 1] for trough in self.gaussian], axis=0)

    @property
    def max_heave(self) -> float:
        return max(stage.max_heave for stage in self.stages)

    @property
    def design_heave(self) -> float:
        """The greatest heave under the thrust and the grout, of the elastic ground or of soil that yields."""
        stepped = self.nonlinear and self.nonlinear.control == "steps" and self.nonlinear.max_heave
        return max(self.max_heave, stepped or 0.0)
