"""A file that is no record is named for what it is. All of these are invented."""

import pytest

from tunnelkit import InputError
from tunnelkit.cli.inspecting import inspect_file
from tunnelkit.core.checks import Range
from tunnelkit.files import read_log, read_record

NUMBERS = "".join(f"{0.02 * row:.2f},{1 + row % 3}.5\n" for row in range(1, 30))
FORMATS = {
    "a CPT in BRO XML": '<?xml version="1.0"?>\n<a xmlns="http://www.broservices.nl/xsd/dscpt/1.1"/>',
    "BRO XML": '<ns:a xmlns:ns="http://www.broservices.nl/xsd/dsbhr-gt/2.1"/>',
    "LandXML": '<!-- <a> -->\n<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2"/>',
    "DIGGS": '<Diggs xmlns:gml="http://www.opengis.net/gml/3.2"></Diggs>',
    "KML": '<kml xmlns="http://www.opengis.net/kml/2.2"/>',
    "a web page": "<!DOCTYPE html>\n<html><p>Not found</html>",
    "XML with the root Survey,": '<Survey xmlns="http://example.org/a/long/name/that/would/be/cut/off"/>',
    "a borehole log in GEF": f"#GEFID= 1, 1, 0\n#REPORTCODE= GEF-BORE-Report, 1, 0, 0\n#EOH=\n{NUMBERS}",
    "GeoJSON": '{"type": "FeatureCollection", "features": []}',
    "JSON": '[\n{"depth": 1, "N": 3}\n]',
    "a DXF drawing": "  0\r\nSECTION\r\n  2\r\nHEADER\r\n  0\r\nENDSEC\r\n",
    "a well log in LAS": f"# Invented\n~VERSION INFORMATION\n VERS. 2.0 :\n~A\n{NUMBERS}",
    "an IFC model": "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\n",
    "a DWG drawing": "AC1032\0\0\0\0\0",
    "an SQLite database": "SQLite format 3\0",
}
TABLES = {
    f"Depth (m),Moisture\n{NUMBERS}": "a table by depth",
    f"Site 3\nTiefe;Wert\n{NUMBERS.replace(',', ';')}": "a table by depth",
    f"深度 回転数\nm 回\n{NUMBERS.replace(',', ' ')}": "a table by depth",
    f"Time,Settlement\n{NUMBERS}": "a table of settlements",
    f"Chainage,Cover\n{NUMBERS}": "a table along a line",
    "name,chainage,tunnel.depth\nA,CH 1+250,12\nB,CH 1+300,13\n": "a table along a line",
    "name,offset,settlement\nP1,-5,0.004\nP2,0,0.009\n": "a table of settlements",
    f"Easting,Northing\n{NUMBERS}": "a table of coordinates",
    f"x (m),y\n{NUMBERS}": r"its columns are x \(m\), y.*A table of layers needs",
    "Item,Price\n1,30\n2.5,45\n7,12\n": "its columns are Item, Price",
    "0 4 19\n4 11 17\n11 25 20\n25 28 21\n28 40 21\n": "no heading.*A table of layers needs",
    "Minutes of the meeting\nNothing was agreed.\n": "A table of layers needs",
}


def refusal(read, path, **options):
    with pytest.raises(InputError) as caught:
        read(path, **options)
    message = str(caught.value).replace(str(path), "")
    assert "Gal" not in message
    assert "time step" not in message
    return caught


@pytest.mark.parametrize("read", [inspect_file, read_log, read_record])
@pytest.mark.parametrize("name", FORMATS)
def test_a_format_is_refused_by_its_name(tmp_path, name, read):
    (path := tmp_path / "file").write_bytes(FORMATS[name].encode())
    refusal(read, path).match(f"file: is {name}")


@pytest.mark.parametrize("unit", [None, "gal"])
@pytest.mark.parametrize("text", TABLES, ids=range(len(TABLES)))
def test_another_table_is_no_earthquake(tmp_path, text, unit):
    (path := tmp_path / "file").write_bytes(text.encode())
    refusal(inspect_file, path, unit=unit).match(TABLES[text])


@pytest.mark.parametrize("heading", ["Depth,qc", "深度(m),N値", "z (m),Vs"])
def test_a_unit_does_not_turn_a_table_by_depth_into_a_motion(tmp_path, heading):
    (path := tmp_path / "file").write_bytes(f"{heading}\n{NUMBERS}".encode())
    refusal(read_record, path, unit="gal").match("a table by depth")


@pytest.mark.parametrize(
    "titles",
    [
        "Time,Depth 10 m",
        "Depth = 10 m\nt,a",
        "Depth,Soil\nTime,NS",
        "Sensor at the depth of the tunnel",
        "x,y",
    ],
)
def test_a_record_may_speak_of_depth(tmp_path, titles):
    (path := tmp_path / "file").write_bytes(f"{titles}\n{NUMBERS}".encode())
    assert inspect_file(path, unit="gal").understood["samples"] == 29


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (1_000_001, "n = 1000001: must be at most 1000000"),
        (1e6 + 0.25, r"n = 1000000\.25: "),
        (1e300, r"1e\+300"),
    ],
)
def test_a_range_error_tells_the_value_from_its_bound(value, message):
    with pytest.raises(InputError, match=message):
        Range(at_most=1e6).check("n", value)
