"""A motion of the case file: its table, its faults, and the file that it names."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Discriminator, Tag

from tunnelkit.case import quantities as q
from tunnelkit.case.table import CaseTable, Fault, FileTable, key
from tunnelkit.checks import Range
from tunnelkit.files.records import RecordFile, parse_record
from tunnelkit.files.spectrum import parse_spectrum
from tunnelkit.ground import Ground
from tunnelkit.seismic.motion.displacement import CORRECTIONS, SpectrumDisplacement
from tunnelkit.seismic.motion.record import Record
from tunnelkit.seismic.motion.spectra import (
    STANDARD_DAMPING,
    GroundType,
    JraSpectrum,
    Level,
    Spectrum,
    TabulatedSpectrum,
    ground_type,
)
from tunnelkit.seismic.site.shear_waves import AppliedAt

Displacement = Annotated[float, q.between("m", 1e-9, 1e3, (1e-4, 1))]
SpectralVelocity = Annotated[float, q.between("m/s", 1e-9, 1e3, (0.01, 3))]
SpectrumPeriod = Annotated[float, q.between("s", 0, 1000)]
TimeStep = Annotated[float, q.between("s", 1e-6, 1, (1e-4, 0.05))]
Acceleration = Annotated[float, q.between("m/s²", 1e-9, 1e4, (1e-3, 60))]
PeakAcceleration = Annotated[float, q.between("m/s²", 1e-9, 1e4, (1e-3, 30))]
SpectrumDamping = Annotated[float, q.Quantity("", Range(at_least=1e-3, below=0.5), (0.01, 0.3))]
ZoneFactor = Annotated[float, q.between("", 0.01, 100, (0.7, 1.2))]
Correction = Annotated[float, q.between("", 0.01, 100, (1, 4))]
Bandwidth = Annotated[float, q.between("", 0.1, 3)]


class SpectrumTable(CaseTable):
    period: tuple[SpectrumPeriod, ...] = key("For a spectrum typed as a table: its periods, rising.")
    acceleration: tuple[Acceleration, ...] = key("The acceleration at each period.")
    damping: SpectrumDamping = key("The damping that the table is for.", STANDARD_DAMPING)

    def faults(self) -> Iterator[Fault]:
        return self.column_faults("period", "acceleration")


def _spectrum_form(value: Any) -> str:
    return "(table)" if isinstance(value, dict | CaseTable) else "(name)"


SpectrumValue = Annotated[
    Annotated[q.Text, Tag("(name)")] | Annotated[SpectrumTable, Tag("(table)")], Discriminator(_spectrum_form)
]


LevelName = Annotated[Level, BeforeValidator(lambda x: str(x) if type(x) is int else x)]


class MotionTable(FileTable):
    """One table for each earthquake. It has one of surface_displacement, velocity_spectrum, spectrum (such as
    "jra") and record.
    """

    name: q.Text = key("The motion's own name.", example="L2")
    level: LevelName | None = key("The level of the earthquake, which sets C_N, C_A and cw.", None)
    surface_displacement: Displacement | None = key(
        "The ground's first mode, scaled to this at the surface.", None
    )
    velocity_spectrum: SpectralVelocity | None = key(
        "Sv, which scales the first mode to Uh = 2·Sv·Ts/π².", None, example=0.8
    )
    spectrum: SpectrumValue | None = key(
        'A spectrum at the surface: `"jra"`, a [file](input-files.md) or a table.', None
    )
    record: q.Text | None = key("The [file](input-files.md) of a record.", None)
    ground_type: GroundType | None = key('For `"jra"`. By default it follows from the layers.', None)
    zone_factor: ZoneFactor = key('The zone factor, for `"jra"`.', 1.0)
    damping: SpectrumDamping = key('The damping of `"jra"` or of a spectrum file.', STANDARD_DAMPING)
    c_n: Correction | None = key('C_N. By default it is 2, or 3.5 for `"2-II"`.', None)
    c_a: Correction | None = key('C_A. By default it is 1, or 2 for `"1"`.', None)
    cw: Correction | None = key("cw. By default it follows the level, and is 1 with none.", None)
    applied_at: AppliedAt | None = key(
        "Where a record acts. Without it that is the outcrop, with a warning.", None
    )
    unit: q.Text | None = key("The unit, for a file that states none.", None)
    component: q.Text | None = key("The component, for a file with several.", None)
    time_step: TimeStep | None = key("The time step, for a file with no times.", None)
    scale_to_peak: PeakAcceleration | None = key("The peak to scale the record to.", None)
    method: Literal["equivalent_linear", "spectrum"] = key(
        'How a record is run. `"spectrum"` is for one at the surface.', "equivalent_linear"
    )
    bandwidth: Bandwidth = key('The width of the filter in octaves, for `method = "spectrum"`.', 1.0)

    KINDS: ClassVar = ("surface_displacement", "velocity_spectrum", "spectrum", "record")
    FILES: ClassVar = ("record", "spectrum")

    @classmethod
    def names_a_file(cls, key: str, value: object) -> bool:
        return isinstance(value, str) and (key, value.lower()) != ("spectrum", "jra")

    @property
    def is_standard(self) -> bool:
        return isinstance(self.spectrum, str) and self.spectrum.lower() == "jra"

    @property
    def is_modal(self) -> bool:
        return self.spectrum is None and self.record is None

    def faults(self) -> Iterator[Fault]:
        if sum(getattr(self, kind) is not None for kind in self.KINDS) != 1:
            yield Fault((), f"must have exactly one of {', '.join(self.KINDS)}")
            return
        record = self.record is not None
        options = {
            ("ground_type", "zone_factor"): (self.is_standard, 'spectrum = "jra"'),
            ("damping",): (isinstance(self.spectrum, str), '"jra" or a spectrum file; a table has its own'),
            ("c_n", "c_a"): (self.spectrum is not None, "a spectrum"),
            ("unit",): (record or self.file_key is not None, "a file"),
            ("applied_at", "component", "time_step", "scale_to_peak", "method"): (record, "a record"),
            ("bandwidth",): (self.method != "equivalent_linear", 'method = "spectrum"'),
        }
        for keys, (applies, owner) in options.items():
            yield from (
                Fault((key,), f"applies only to {owner}")
                for key in keys
                if key in self.model_fields_set and not applies
            )
        corrected = self.c_n is not None and self.c_a is not None
        if self.level is None and (self.is_standard or (self.spectrum is not None and not corrected)):
            yield Fault(("level",), 'is missing; a spectrum needs "1", "2-I" or "2-II"')
        if record and self.method == "spectrum" and self.applied_at in (None, "outcrop", "within"):
            yield Fault(("applied_at",), 'must be "surface" for method = "spectrum"')

    def parse_text(self, text: str, path: Path) -> RecordFile | TabulatedSpectrum:
        if self.file_key == "spectrum":
            return parse_spectrum(text, path, unit=self.unit, damping=self.damping)
        return parse_record(text, path, unit=self.unit, component=self.component, time_step=self.time_step)

    def build_spectrum(self, ground: Ground) -> SpectrumDisplacement:
        spectrum: Spectrum = self.content
        if isinstance(self.spectrum, SpectrumTable):
            spectrum = TabulatedSpectrum(**dict(self.spectrum))
        elif self.is_standard:
            assert self.level
            kind = self.ground_type or ground_type(ground=ground)
            spectrum = JraSpectrum(
                level=self.level, ground_type=kind, zone_factor=self.zone_factor, damping=self.damping
            )
        c_n, c_a = CORRECTIONS[self.level or "1"]
        return SpectrumDisplacement(spectrum=spectrum, c_n=self.c_n or c_n, c_a=self.c_a or c_a)

    def build_record(self) -> Record:
        record: RecordFile = self.content
        return record if self.scale_to_peak is None else record.scaled_to(self.scale_to_peak)
