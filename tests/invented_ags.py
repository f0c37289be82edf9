"""AGS files that are made up for a test."""

from pathlib import Path

from tunnelkit.files.logs import parse_log

CLAY = ("GEOL", "GEOL_TOP GEOL_BASE GEOL_DESC", ["A", "0.00", "20.00", "Stiff grey CLAY"])


def ags(*groups, version=4):
    """A group is its name, its headings after the hole's, and its rows. A row may be ["UNIT", ...]."""
    lines = []
    for name, heading, *rows in groups:
        if version == 4:
            lines += [["GROUP", name], ["HEADING", "LOCA_ID", *heading.split()]]
            lines += [["UNIT", "", *row[1:]] if row[0] == "UNIT" else ["DATA", *row] for row in rows]
        else:
            lines += [[f"**{name}"], [f"*{key}" for key in ("HOLE_ID", *heading.split())]]
            lines += [["<UNITS>", *row[1:]] if row[0] == "UNIT" else row for row in rows]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\r\n" for line in lines)


def read(text):
    return parse_log(text.encode("cp1252"), Path("site.ags"))


def hole(*groups, **options):
    return read(ags(CLAY, *groups, **options)).boreholes[0]


def keys(result):
    return [caution.key.rsplit(".", 1)[1] for caution in result.warnings]
