"""Formats that are not read. Each is named, with the way out."""

import re
import struct
from pathlib import Path

from tunnelkit.checks import InputError

_EXPORT = (
    "export one component as two columns of text, time in s and acceleration, with its unit in the heading"
)
_OBSPY = f"{_EXPORT} (ObsPy reads it; counts need the instrument's response removed)"
_UNPACK = "unpack it, and give the file inside"
_BINARY = (
    (rb"[0-9 \0]{6}[DRQM][ \0][ -~\0]{12}(\x07.|.\x07|\x08.|.\x08)|MS\x03", "a miniSEED record", _OBSPY),
    (rb"[0-9]{6}V[ *]0(05|08|10)", "a SEED volume", _OBSPY),
    (rb"K[\0\x01].\x14", "a Kinemetrics EVT record", _OBSPY),
    (rb"\x0a\x02\0\0", "a K-NET binary (WIN32) record", "download it as K-NET ASCII or as CSV"),
    (rb"\x89HDF\r\n", "an HDF5 or ASDF file", _EXPORT),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", _EXPORT),
    (rb"\x93NUMPY", "a NumPy array", _EXPORT),
    (rb"%PDF-", "a PDF document", "give the data that it was printed from"),
    (
        rb"\x1f\x8b\x08|BZh[1-9]1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|..-lh\d-|.{257}ustar[\0 ]",
        "an archive",
        _UNPACK,
    ),
    (rb"PK\x03\x04", "a workbook or a zip archive", "save the sheet as CSV, or unpack the archive"),
    (rb"\xd0\xcf\x11\xe0", "an old Excel or Office file", "save it as CSV"),
)
_TEXT = (
    (r"\A.*\(Format v\d+\.\d+ with\s+\d+ text lines", "COSMOS"),
    (r"\A.*GNS Science|\A(un)?corrected accelerogram.*\n\s*Site \w+ +\d+ +\d+ +\d+S", "GeoNet (V1A or V2A)"),
    (r"\A[0-5] ((UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|UNKNOWN) *\n", "USGS SMC"),
    (r"\A(un)?corrected accelerogram\b[\s\S]*\bchan(nel)? +\d+ *:", "CSMIP (V1 or V2)"),
    (r"\A(un)?corrected accelerogram\b[\s\S]*points of .*data equally spaced", "CSMIP (V1 or V2)"),
    (r"\A(.*\n){1,14}( *-12345(\.0*)?){5} *\n", "SAC (alphanumeric)"),
    (r"\ATIMESERIES \S+, \d+ samples", "SLIST or TSPAIR"),
)


def _is_sac(content: bytes) -> bool:
    """Its header has no mark, but its version and its count of samples stand at fixed places."""
    for order in "<>" if len(content) >= 632 else "":
        version, _, _, count = struct.unpack_from(f"{order}4i", content, 304)
        if version in (6, 7) and count >= 0:
            return True
    return b"\0" in content[:632] and content[440:632].count(b"-12345  ") > 3


def refuse_binary(content: bytes, path: Path) -> None:
    for pattern, name, way_out in _BINARY:
        if re.match(pattern, content, re.DOTALL):
            raise InputError(f"{path}: is {name}, which is not read here; {way_out}")
    if _is_sac(content):
        raise InputError(f"{path}: is a SAC record, which is not read here; {_OBSPY}")


def refuse_unread_record(text: str, path: Path) -> None:
    opening = text.lstrip()[:6000]
    for pattern, name in _TEXT:
        if re.search(pattern, opening, re.IGNORECASE):
            raise InputError(f"{path}: is a record in the {name} format, which is not read here; {_EXPORT}")
