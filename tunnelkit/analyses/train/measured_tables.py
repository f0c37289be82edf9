"""The tables of `[train]` that hold measurements in bands, typed or in a file."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from tunnelkit.analyses.train.subtables import Form, Level, Offset
from tunnelkit.case import quantities as q
from tunnelkit.case.folder import Folder
from tunnelkit.case.table import Fault, FileTable, key

MOST_BANDS = 200
Capped = Field(max_length=MOST_BANDS)

Wavelength = Annotated[float, q.between("m", 1e-3, 100)]
Frequency = Annotated[float, q.between("Hz", 3.6, 280)]
VelocityLevel = Annotated[float, q.between("dB", 0, 160, (30, 130))]
_OF_FILE = {"unit", "wavelength_unit", "column", "sheet"}


def _source_faults(table: FileTable, *columns: str) -> Iterator[Fault]:
    """Check that the table has either a file or typed `columns`, and not both."""
    given = table.model_fields_set
    if "file" in given:
        yield from (Fault((name,), "give this or file, not both") for name in columns if name in given)
        return
    yield from (Fault((name,), "applies only with file") for name in sorted(_OF_FILE & given))
    if lacking := [name for name in columns if name not in given]:
        yield from (Fault((name,), "is missing; give it, or file") for name in lacking)
    else:
        yield from table.column_faults(*columns)


class RoughnessTable(FileTable):
    """A measured roughness, typed or in a file."""

    wavelength: Annotated[tuple[Wavelength, ...], Capped] = key("The wavelengths, rising.", ())
    level: Annotated[tuple[Level, ...], Capped] = key("The level at each, in dB re 1 µm.", ())
    bands: Literal["third", "octave"] | None = key(
        "The width of its bands. By default they are one-third octaves, unless a file says otherwise.", None
    )
    file: q.Text | None = key("A [file](monitoring.md#roughness) in place of the two lists.", None)
    wavelength_unit: Literal["m", "cm", "mm"] | None = key("For a file that states none.", None)
    unit: q.Text | None = key('That of the roughness, for a file that states none: "dB" or "µm".', None)
    column: q.Text | None = key("The heading of the column to read, if there are several.", None)
    sheet: q.Text | None = key("The sheet, in a workbook that has several such tables.", None)

    FILES: ClassVar = ("file",)

    def faults(self) -> Iterator[Fault]:
        return _source_faults(self, "wavelength", "level")

    def read_file(self, folder: Folder) -> None:
        if self.file is not None:
            from tunnelkit.files.bands import Stated, read_roughness

            self._content = read_roughness(*folder.read(self.file), Stated(**self.values_for(Stated)))


class MeasuredTable(FileTable):
    """A spectrum that was measured on the ground under this train. Every prediction is corrected by it."""

    offset: Offset = key("The offset of the instrument.")
    depth: q.Depth = key("Its depth.", 0.0)
    frequency: Annotated[tuple[Frequency, ...], Capped] = key("The middle of each band, rising.", ())
    velocity_level: Annotated[tuple[VelocityLevel, ...], Capped] = key(
        "The vertical velocity in each while a train passes, in dB re 1 nm/s. That is VdB + 28.1.", ()
    )
    form: Form | None = key(
        "The form of track that it was measured over. By default it is the train's.", None
    )
    bands: Literal["third", "octave"] | None = key(
        "The width of its bands. By default they are one-third octaves, unless all are middles of octaves.",
        None,
    )
    file: q.Text | None = key("A [file](monitoring.md#a-measured-spectrum) in place of the two lists.", None)
    unit: q.Text | None = key('For a file that states none, such as "dB re 5e-8 m/s" or "mm/s".', None)
    column: q.Text | None = key("The heading of the column to read, if there are several.", None)
    sheet: q.Text | None = key("The sheet, in a workbook that has several such tables.", None)

    FILES: ClassVar = ("file",)

    def faults(self) -> Iterator[Fault]:
        return _source_faults(self, "frequency", "velocity_level")

    def read_file(self, folder: Folder) -> None:
        if self.file is not None:
            from tunnelkit.files.bands import Stated, read_vibration

            self._content = read_vibration(*folder.read(self.file), Stated(**self.values_for(Stated)))
