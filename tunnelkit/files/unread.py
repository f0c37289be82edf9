"""Formats that are not read. Each is named, with the way out."""

import re
import struct
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line

TABLES = (
    "A table of layers needs a column of thickness (層厚) or bottom (下端深度), and a table of tests needs"
    " one of depth (深度) beside N (N値), Vs or qc"
)
_AS_TABLE = f"export it as AGS or as a table in CSV. {TABLES}"
_AS_SECTIONS = "list the chainage and the depth of each section in a table for tunnelkit batch"
_AS_DATA = "give the data that it was made from, as a table in CSV"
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
    (rb"\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*", "a picture", _AS_DATA),
    (rb"AC10[0-3]\d\0", "a DWG drawing", _AS_DATA),
    (rb"AutoCAD Binary DXF", "a DXF drawing", _AS_DATA),
    (rb"\0\0\x27\x0a\0{20}", "a shapefile", _AS_DATA),
    (rb"LASF.{20}\x01[\0-\x04]", "a LAS point cloud", _AS_DATA),
    (rb"SQLite format 3\0", "an SQLite database or a GeoPackage", _AS_TABLE),
    (rb"\0\x01\0\0Standard (Jet|ACE) DB", "an Access or gINT database", _AS_TABLE),
    (rb"PAR1\x15", "a Parquet table", "save it as CSV"),
    (rb"\{\\rtf1", "an RTF document", _AS_DATA),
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
_OTHER_TEXT = (
    (r"\A#GEFID[\s\S]*GEF-BORE", "a borehole log in GEF (GEF-BORE)", _AS_TABLE),
    (r"\A#GEFID(?![\s\S]*CPT)(?=[\s\S]*#(PROCEDURE|REPORT)CODE)", "a GEF file of no CPT", _AS_TABLE),
    (r"\A(#.*\n\s*)*~V", "a well log in LAS", _AS_TABLE),
    (r"\A(999\n.*\n\s*)*0 *\n\s*SECTION *\n", "a DXF drawing", _AS_DATA),
    (r"\AISO-10303-21;[\s\S]*FILE_SCHEMA\W*IFC", "an IFC model", _AS_SECTIONS),
    (r"\AISO-10303-21;", "a STEP or SXF drawing", _AS_DATA),
    (r'\A\{[\s\S]*"type"\s*:\s*"(Feature|(Multi)?(Point|LineString|Polygon))', "GeoJSON", _AS_DATA),
    (r'\A\{[\s\S]*"ags(Schema|Project|Model)"', "a ground model in AGSi", _AS_TABLE),
    (r'\A\{[\s\S]*"cell_type"', "a Jupyter notebook", "give a case, a log or a record"),
    (r'\A(\[\s*)?\{\s*"[^"\n]*"\s*:|\A\[\s*\[?\s*-?\d[-+.\deE]*\s*,', "JSON", _AS_DATA),
    (r"\A\$ *\n(.*\n)?HA=|\A\$ *\n\s*H[A-Z]=", "a sounding in the Swedish SGF format", _AS_TABLE),
    (r"\Ancols +\d+\s+nrows +\d+", "an ESRI grid", _AS_DATA),
)
_XML = (
    (r"broservices\.nl/xsd/\w*cpt", "a CPT in BRO XML", "download it as GEF, or export depth and qc as CSV"),
    (r"broservices\.nl", "BRO XML", _AS_TABLE),
    (r"^<(\w+:)?LandXML\b", "LandXML", _AS_SECTIONS),
    (r"^<(\w+:)?Diggs\b|diggsml\.org", "DIGGS XML", _AS_TABLE),
    (r"geosciml", "GeoSciML", _AS_TABLE),
    (r"^<(\w+:)?kml\b", "KML", _AS_DATA),
    (r"^<gpx\b", "GPX", _AS_DATA),
    (r"^<(\w+:)?ifcXML\b|^<(\w+:)?iso_10303_28", "an IFC model", _AS_SECTIONS),
    (r"^<(\w+:)?CityModel\b", "CityGML", _AS_DATA),
    (r"^<(\w+:)?quakeml\b", "QuakeML", _EXPORT),
    (r"^<FDSNStationXML\b", "StationXML", _EXPORT),
    (r"^<(\w+:)?Workbook\b", "an Excel 2003 XML workbook", "save it as xlsx or CSV"),
    (r"^<svg\b", "an SVG picture", _AS_DATA),
    (r"^<(html|head|body|table)\b", "a web page (HTML)", "download the file itself, or save it as CSV"),
    (r"opengis\.net/gml", "GML", _AS_DATA),
)
"""The XML formats that are not read: a pattern of the root's opening tag, the format's name,
and what to do.
"""
_READ_ROOTS = ("ボーリング情報", "SOILTESTLIST")


def _is_sac(content: bytes) -> bool:
    """Whether a file is binary SAC.

    Its header has no mark, but its version and its count stand at fixed places.
    """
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


def _refuse_foreign_xml(opening: str, path: Path) -> None:
    elements = re.sub(r"<!--.*?(-->|\Z)|<[?!][^<>]*>?", "", opening, flags=re.DOTALL)
    root = re.search(r"<(?:\w+:)?([^\W\d][\w.-]*)(?=[\s/>])[^<>]*", elements)
    if not root or root[1] in _READ_ROOTS or re.search("<!ENTITY", opening):
        return
    for pattern, name, way_out in _XML:
        if re.search(pattern, root[0], re.IGNORECASE):
            raise InputError(f"{path}: is {name}, which is not read here; {way_out}")
    raise InputError(
        f"{path}: is XML with the root {one_line(root[1])[:80]}, which is not read here; the root of a log"
        f" must be {' or '.join(_READ_ROOTS)}. Otherwise {_AS_TABLE}"
    )


def refuse_unread_format(text: str, path: Path) -> None:
    """Raises InputError for text in a known format that is neither a log nor a record that can be read."""
    opening = text.lstrip()[:20_000]
    if opening.startswith("<"):
        _refuse_foreign_xml(opening, path)
    for pattern, name, way_out in _OTHER_TEXT:
        if re.search(pattern, opening, re.IGNORECASE):
            raise InputError(f"{path}: is {name}, which is not read here; {way_out}")
