"""Synthetic cone tests, and the layouts in which they come."""

import numpy as np

SITE = [(3, 1.0, 0.035), (8, 10.0, 0.06), (14, 1.2, 0.04)]
"""Clay on sand on clay: each bottom in m, and its q_c and f_s in MPa."""


def readings(site=SITE, step=0.02, noise=0.0, start=0.0):
    """Rows of depth, q_c, f_s and u₂, in m and MPa."""
    bottoms, resistances, frictions = np.array(site).T
    depths = np.round(np.arange(start + step / 2, bottoms[-1], step), 3)
    own = np.searchsorted(bottoms, depths)
    scatter = np.exp(noise * np.random.default_rng(0).normal(size=(2, len(depths))))
    rows = [depths, resistances[own] * scatter[0], frictions[own] * scatter[1], 0.01 * depths]
    return np.round(rows, 5).T.tolist()


def table(rows=None, heading="Depth (m),qc (MPa),fs (MPa),u2 (MPa)", scales=(1, 1, 1, 1)):
    width = len(scales)
    lines = (
        ",".join(f"{x * k:g}" for x, k in zip(row[:width], scales, strict=True)) for row in rows or readings()
    )
    return "".join(f"{line}\n" for line in (heading, *lines))


def gef(rows=None, header="", columns=("m, length, 1", "MPa, cone, 2", "MPa, sleeve, 3", "MPa, u2, 6")):
    lines = ["#GEFID= 1, 1, 0", "#PROCEDURECODE= GEF-CPT-Report, 1, 1, 2", "#TESTID= SYNTHETIC"]
    lines += [f"#COLUMNINFO= {n}, {column}" for n, column in enumerate(columns, 1)]
    lines += [*header.splitlines(), "#EOH=", *(" ".join(map(str, row)) for row in rows or readings())]
    return "\n".join(lines) + "\n"


def _group(name, heading, units, rows):
    lines = [["GROUP", name], ["HEADING", "LOCA_ID", *heading], ["UNIT", "", *units]]
    lines += [["DATA", "C1", *row] for row in rows]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\n" for line in lines) + "\n"


def ags4(rows=None, layers=(), general=None, spt=()):
    heading = ["SCPT_DPTH", "SCPT_RES", "SCPT_FRES", "SCPT_PWP2"]
    text = _group("SCPT", heading, ["m", "MN/m2", "MPa", "MPa"], rows or readings())
    if layers:
        text += _group("GEOL", ["GEOL_TOP", "GEOL_BASE", "GEOL_DESC"], ["m", "m", ""], layers)
    if general:
        text += _group("SCPG", ["SCPG_CAR", "SCPG_WAT"], ["", "m"], [general])
    if spt:
        text += _group("ISPT", ["ISPT_TOP", "ISPT_NVAL"], ["m", ""], spt)
    return text


def ags3():
    """With no line of units, as the first files had none: the friction and the water are in kPa."""
    rows = "".join(f'"C1","{z}","{q}","{1000 * f:g}","{1000 * u:g}"\n' for z, q, f, u in readings())
    return f'"**STCN"\n"*HOLE_ID","*STCN_DPTH","*STCN_RES","*STCN_FRES","*STCN_PWP2"\n{rows}'
