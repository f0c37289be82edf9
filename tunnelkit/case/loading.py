"""From a file, or its parsed tables, to a checked case."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tunnelkit.case.consistency import consistency_faults
from tunnelkit.case.faults import CaseError, describe, schema_faults
from tunnelkit.case.folder import Folder
from tunnelkit.case.logs.logged_ground import LoggedGround, logged_ground
from tunnelkit.case.motions import read_motion
from tunnelkit.case.schema import Case
from tunnelkit.case.spelling import respelt
from tunnelkit.case.table import SALVAGE, Fault, FaultError
from tunnelkit.case.vibration import LOAD_UNITS
from tunnelkit.checks import InputError
from tunnelkit.files.toml import parse_toml


def read_tables(path: Path) -> tuple[dict[str, Any], dict[str, str]]:
    """A case file's tables, unchecked, and its digest by its name."""
    folder = Folder(path.parent)
    return respelt(parse_toml(*folder.text(path.name)), [Case]), folder.digests


def load_case(path: str | os.PathLike[str]) -> Case:
    """Read and check a case file. Raises InputError with every fault that it has."""
    data, digest = read_tables(Path(path))
    case = parse_case(data, source=Path(path))
    case._digests = digest | case._digests
    return case


def parse_case(
    data: Mapping[str, Any],
    *,
    source: str | os.PathLike[str] = "case",
    files: Mapping[str, bytes] | None = None,
) -> Case:
    """Check a case given as nested dicts and lists. Errors and paths take it as the file `source`.

    With `files`, those that the case names are taken from there, by name, and not from the disk.
    """
    data, folder, log = respelt(data, [Case]), Folder(Path(source).parent, files), None
    case, faults = _validated(data)
    if case.ground.file is not None:
        faults += _ground_faults(case, faults)
        if not any(fault.key[:1] == ("ground",) for fault in faults):
            try:
                place = (case.tunnel.invert, case.tunnel.outer_diameter) if case.tunnel else (0, 0)
                log = logged_ground(case.ground, folder, *place)
            except FaultError as error:
                faults.append(error.fault)
            else:
                data["ground"] |= log.tables()
                if not log.water_table_known:
                    data["ground"]["assumed"] = [*case.ground.assumed, "water_table"]
                case, faults = _validated(data)
    faults += [fault for fault in consistency_faults(case) if not _follows(fault, faults)]
    faults += list(_read_files(case, folder, faults))
    if faults:
        raise CaseError(
            os.fspath(source), dict.fromkeys(describe(_located(fault, log), data) for fault in faults)
        )
    case._source, case._digests, case._log = os.fspath(source), folder.digests, log
    if log:
        case.ground._doubts, case.ground._water_table_known = log.doubts, log.water_table_known
    return case


def _validated(data: dict[str, Any]) -> tuple[Case, list[Fault]]:
    try:
        return Case.model_validate(data), []
    except ValidationError as error:
        return Case.model_validate(data, context=SALVAGE), list(schema_faults(error))


def _ground_faults(case: Case, faults: list[Fault]) -> list[Fault]:
    """Those that must be known before the file is read."""
    found = [fault for fault in consistency_faults(case) if fault.key[:2] == ("ground", "overrides")]
    if "layers" in case.ground.model_fields_set:
        found.append(
            Fault(
                ("ground", "file"),
                "give file or layers, not both; [[ground.overrides]] changes a file's layer",
            )
        )
    return [fault for fault in found if not _follows(fault, faults)]


def _located(fault: Fault, log: LoggedGround | None) -> Fault:
    """The case file has no such layer to correct."""
    if log and fault.key == ("tunnel", "depth") and (angle := log.borehole.inclination):
        return Fault(
            fault.key, f"{fault.problem} (true depths: the borehole is {angle:g}° from the vertical)"
        )
    if not (
        log
        and fault.key[:2] == ("ground", "layers")
        and fault.key[2:]
        and isinstance(index := fault.key[2], int)
    ):
        return fault
    layer = log.layers[index]
    where = f'the file\'s "{layer.get("name") or ""}", {layer.top:g} to {layer.logged.bottom:g} m'
    return Fault(
        fault.key, f"{fault.problem} ({where}; set it in [[ground.overrides]] with layer = {layer.number})"
    )


def _read_files(case: Case, folder: Folder, faults: list[Fault]) -> Iterator[Fault]:
    for index, motion in enumerate(case.motions):
        # A faulty unit or component would only be blamed on the file.
        if (key := motion.file_key) and not any(fault.key[:2] == ("motions", index) for fault in faults):
            try:
                case._motion_files[motion.name] = read_motion(motion, *folder.text(getattr(motion, key)))
            except InputError as error:
                yield Fault(("motions", index, key), str(error))
    load = case.vibration.load if case.vibration else None
    if load and load.file is not None and not any(fault.key[:2] == ("vibration", "load") for fault in faults):
        from tunnelkit.files.load import parse_load

        try:
            wanted = LOAD_UNITS[load.applied_at]
            case._load_file = parse_load(
                *folder.text(load.file), wanted=wanted, unit=load.unit, time_step=load.time_step
            )
        except InputError as error:
            yield Fault(("vibration", "load", "file"), str(error))


def _follows(fault: Fault, causes: list[Fault]) -> bool:
    """Whether a fault only repeats one in the same key, in its table or in one of its entries."""
    return any(
        fault.key[: len(cause.key)] == cause.key
        or (cause.key[:-1] == fault.key and isinstance(cause.key[-1], int))
        for cause in causes
    )
