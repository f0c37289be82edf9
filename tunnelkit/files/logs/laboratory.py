"""Japan's list of laboratory results: the file whose root is SOILTESTLIST."""

import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from tunnelkit.core.checks import InputError
from tunnelkit.files.logs.borehole import MOST_TESTS, LogFile, reading
from tunnelkit.files.logs.samples import SampleCollector
from tunnelkit.files.sheet import plain

_NO_VALUE = r"|-+|-1(\.0*)?|-?9{3,}(\.[09]*)?"
_UNDRAINED = r"UU|非圧密非排水|B?0521"
_DRAINED = r"CD|圧密排水|定圧|B?0524|B?0561"
"""Matches a drained test by its name, or by the number of its standard of the Japanese
Geotechnical Society.
"""


def _leaves(element: Element, above: str = "") -> Iterator[tuple[str, str]]:
    """The path and the text of each element with a value.

    The versions nest and prefix their names differently.
    """
    for child in element:
        path = f"{above}/{plain(child.tag)}"
        text = plain(child.text or "")
        if len(child) and path.count("/") < 6:
            yield from _leaves(child, path)
        elif not re.fullmatch(_NO_VALUE, text):
            yield path, text


def _numbers(element: Element, pattern: str, found: SampleCollector) -> list[float]:
    numbers = []
    for path, text in _leaves(element):
        if not re.search(pattern, path):
            continue
        if (number := 0.0 if re.fullmatch(r"N\.?P\.?", text) else reading(text)) is None:
            found.leave_out(path.rsplit("/", 1)[1], text)
        else:
            numbers.append(number)
    return numbers


def _first(element: Element, pattern: str, found: SampleCollector) -> float | None:
    return next(iter(_numbers(element, pattern, found)), None)


def _index_values(sample: Element, found: SampleCollector) -> dict[str, float | None]:
    silt, clay, liquid, plastic, plasticity = (
        _first(sample, f"{name}$", found)
        for name in ("シルト分", "粘土分", "液性限界", "塑性限界", "塑性指数")
    )
    if plasticity is None and liquid is not None and plastic is not None:
        plasticity = round(liquid - plastic, 6) if plastic else 0.0
    # With no sedimentation test the fines stand under one of the two.
    fines = None if silt is None and clay is None else (silt or 0) + (clay or 0)
    return {
        "density": _first(sample, "湿潤密度$", found) or None,
        "plasticity_index": plasticity,
        "fines_percent": 100.0 if fines and 100 < fines < 101 else fines,
        "d50_mm": _first(sample, "(D50|50%?粒径)$", found) or None,
        "d10_mm": _first(sample, "(D10|10%?粒径)$", found) or None,
    }


def _shear_strength(test: Element, found: SampleCollector) -> dict[str, float | None]:
    """The strength from a shear test, by our keys. A drained test reports its c and φ as total stresses."""

    def pair(stress: str) -> list[float | None]:
        return [
            _first(test, f"{stress}.*({name})", found)
            for name in ("せん断強さ|粘着力|/c$", "抵抗角|摩擦角|/φ$")
        ]

    condition = " ".join([test.tag, *(text for path, text in _leaves(test) if "条件" in path)]).upper()
    effective, total = pair("^(?=.*有効)"), pair("^(?!.*有効)")
    if re.search(_UNDRAINED, condition):
        # Its φ comes of air in the specimen, and is left out.
        return {"undrained_strength": total[0] or None}
    if effective[1] or re.search(_DRAINED, condition):
        cohesion, angle = effective if effective[1] else total
        return {"drained_cohesion": cohesion or 0.0, "drained_friction_angle": angle} if angle else {}
    if not any(total):
        return {}
    if not total[1]:
        return {"undrained_strength": total[0]}
    return {"total_cohesion": total[0] or 0.0, "total_friction_angle": total[1]}


def read_laboratory(root: Element, path: Path) -> LogFile:
    found = SampleCollector()
    for number, sample in enumerate(root.iter("試験情報"), 1):
        top, bottom = (_first(sample, f"{end}深度$", found) for end in ("上端", "下端"))
        if top is None or top < 0:
            raise InputError(f"{path}: sample {number} has no 上端深度, the depth of its top")
        if number > MOST_TESTS:
            raise InputError(f"{path}: has more than the limit of {MOST_TESTS} tests")
        values = _index_values(sample, found)
        if strengths := [qu for qu in _numbers(sample, "一軸圧縮強[さ度][^/]*$", found) if qu]:
            values["unconfined_strength"] = sum(strengths) / len(strengths)
        shear = [_shear_strength(test, found) for test in sample if re.search("せん断|三軸", test.tag)]
        for each in (values | (shear[0] if shear else {}), *shear[1:]):
            found.add(top, max(top, bottom or top), each)
    name = (root.findtext(".//地点名") or root.findtext(".//ボーリング名") or "").strip()
    return LogFile(
        layout="laboratory XML",
        boreholes=(),
        samples=tuple(found.kept),
        sampled=name or None,
        notes=tuple(found.warnings(name or path.stem)),
    )
