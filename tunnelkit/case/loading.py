"""From a file, or its parsed tables, to a checked case."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tunnelkit.case.faults import CaseError, describe, schema_faults
from tunnelkit.case.folder import Folder
from tunnelkit.case.ground.logged_ground import LoggedGround, logged_ground
from tunnelkit.case.schema import Case
from tunnelkit.case.spelling import respelt
from tunnelkit.case.studies import UncertaintyTable
from tunnelkit.case.table import SALVAGE, CaseTable, DataTable, Fault, FaultError, FileTable, Key, put
from tunnelkit.core.checks import InputError
from tunnelkit.files.toml import parse_toml

_OF_LOG = (("ground", "layers"), ("ground", "bedrock"))


def read_tables(kind: type[Case], path: Path) -> tuple[dict[str, Any], dict[str, str]]:
    """A case file's tables, unchecked, and its digest by its name."""
    folder = Folder(path.parent)
    return respelt(parse_toml(*folder.text(path.name)), [kind]), folder.digests


def load(kind: type[Case], path: str | os.PathLike[str]) -> Case:
    data, digest = read_tables(kind, Path(path))
    case = parse(kind, data, Path(path))
    case._digests = digest | case._digests
    case._typed = Folder(Path(path).parent).text(Path(path).name)[0]
    return case


def parse(
    kind: type[Case],
    tables: Mapping[str, Any],
    source: str | os.PathLike[str],
    files: Mapping[str, bytes] | None = None,
    changes: Mapping[Key, float] | None = None,
) -> Case:
    """Check a case's tables and make the case, or raise CaseError with every fault that it has.

    `changes` replace some values. Those of a log's layers and bedrock leave its reading as it was.
    """
    data = respelt(tables, [kind])
    folder = Folder(Path(source).parent, files)
    log = None
    logged = isinstance(data.get("ground"), dict) and "file" in data["ground"]
    of_log = {key: x for key, x in (changes or {}).items() if logged and key[:2] in _OF_LOG}
    for key, value in (changes or {}).items():
        if key not in of_log:
            put(data, key, value)
    case, faults = _validated(kind, data)
    typed = {
        name: dict(table) if name == "ground" and isinstance(table, dict) else table
        for name, table in data.items()
    }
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
                for key, value in log.with_what_follows(of_log).items():
                    _put_in_log(data, key, value)
                if not log.water_table_known:
                    data["ground"]["assumed"] = [*case.ground.assumed, "water_table"]
                case, faults = _validated(kind, data)
    faults += [fault for fault in _consistency_faults(case) if not _follows(fault, faults)]
    if isinstance(case.uncertainty, UncertaintyTable) and not any(x.key[:1] == ("ground",) for x in faults):
        faults += [x for x in case.uncertainty.range_faults(kind, data) if not _follows(x, faults)]
    faults += list(_read_files(case, folder, faults))
    if faults:
        located = dict.fromkeys(_located(fault, log) for fault in faults)
        raise CaseError(os.fspath(source), dict.fromkeys(describe(fault, data) for fault in located), located)
    case._source = os.fspath(source)
    case._digests = folder.digests
    case._log = log
    case._tables = typed
    case._files = folder.files
    return case


def _put_in_log(data: dict[str, Any], key: Key, value: Any) -> None:
    """Put a value into the tables of a logged ground.

    An override's curve is a table that was checked already, and its other keys must stay.
    """
    if key[1] == "layers" and key[4:]:
        layer = data["ground"]["layers"][key[2]]
        if isinstance(inner := layer.get(key[3]), CaseTable):
            layer[key[3]] = dict(inner)
    put(data, key, value)


def _validated(kind: type[Case], data: dict[str, Any]) -> tuple[Case, list[Fault]]:
    try:
        return kind.model_validate(data), []
    except ValidationError as error:
        return kind.model_validate(data, context=SALVAGE), list(schema_faults(kind, error))


def _consistency_faults(case: Case) -> Iterator[Fault]:
    """The faults that lie between keys, and then those of what each analysis lacks."""
    for key, table in case.walk():
        assumptions = table.assumption_faults() if isinstance(table, DataTable) else ()
        yield from (Fault((*key, *fault.key), fault.problem) for fault in (*assumptions, *table.faults()))
    for planned in case.plan().values():
        yield from planned.table.needs(case, planned.asker)


def _ground_faults(case: Case, faults: list[Fault]) -> list[Fault]:
    """The faults of the ground that must be known before its file is read."""
    found = [fault for fault in _consistency_faults(case) if fault.key[:2] == ("ground", "overrides")]
    if "layers" in case.ground.model_fields_set:
        found.append(
            Fault(
                ("ground", "file"),
                "give file or layers, not both; [[ground.overrides]] changes a file's layer",
            )
        )
    return [fault for fault in found if not _follows(fault, faults)]


def _located(fault: Fault, log: LoggedGround | None) -> Fault:
    """The fault with a hint of where it lies in the log, since the case file has no such layer to correct."""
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
    for key, table in case.walk():
        # A faulty unit or component would only be blamed on the file.
        if isinstance(table, FileTable) and not any(fault.key[: len(key)] == key for fault in faults):
            try:
                table.read_file(folder)
            except InputError as error:
                yield Fault((*key, str(table.file_key)), str(error))


def _follows(fault: Fault, causes: list[Fault]) -> bool:
    """Whether a fault only repeats one in the same key, in its table or in one of its entries."""
    return any(
        fault.key[: len(cause.key)] == cause.key
        or (cause.key[:-1] == fault.key and isinstance(cause.key[-1], int))
        for cause in causes
    )
