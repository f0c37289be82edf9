"""Japan's borehole exchange XML, DTD 1.10 to 4.00."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element, ParseError

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.core.result import Caution
from tunnelkit.files.logs.borehole import (
    DEGREES,
    Borehole,
    Interval,
    LogFile,
    LogLayer,
    Spt,
    blow_count,
    hole_inclination,
    reading,
    spt_warnings,
    water_depths,
)
from tunnelkit.files.logs.laboratory import read_laboratory
from tunnelkit.files.logs.samples import SampleCollector
from tunnelkit.files.logs.soil_names import soil_class
from tunnelkit.files.sheet import plain


class _Version(NamedTuple):
    """What differs between versions of the format.

    That is the tags of a layer, of its bottom and of its name, and how many units of penetration make a
    metre.
    """

    layer: str
    bottom: str
    name: str
    per_metre: int


_VERSIONS = {
    "1": _Version("地質区分", "深度", "地質名称1", 100),
    "2": _Version("土質岩種区分", "下端深度", "土質岩種区分1", 100),
    "3": _Version("岩石土区分", "下端深度", "岩石土名", 100),
    "4": _Version("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名", 1000),
}
_NO_READING = r"-?9{2,}(\.(9+|0))?"
_REFUSED = (
    r"(貫入|打撃|打ち?込み?)不[能可]|貫入(せず|しない|できず)|(反発|バウンド|跳ね返り?)(?!り?(なし|無|せず))"
)
_DENSITY_WORDS = {"1": "非常に緩い", "2": "緩い", "3": "中位", "4": "密な", "5": "非常に密な"}
"""The words for each code of relative density. Version 4 adds a nought to the code."""
_NO_WATER = "91"
"""The code of a reading that found no water."""


def _root(text: str, path: Path) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring

    try:
        # It is decoded already, and real files declare the wrong encoding.
        return fromstring(re.sub(r"^\s*<\?xml[^>]*\?>", "", text))
    except DefusedXmlException:
        raise InputError(f"{path}: declares an XML entity, which a log may not") from None
    except (ParseError, ValueError) as error:
        raise InputError(f"{path}: is not whole, well-formed XML: {error}") from None


def _child(element: Element, name: str) -> str:
    return (element.findtext(f"{element.tag}_{name}") or "").strip()


def _not_negative(text: str | None) -> float | None:
    return value if (value := reading(text)) is not None and value >= 0 else None


def _stated(root: Element, *tags: str) -> float | None:
    """A number from the title block, under any of the `tags` that the versions give it."""
    values = (reading(root.findtext(f".//{tag}"), f"m|{DEGREES}") for tag in tags)
    return next((x for x in values if x is not None and not re.fullmatch(_NO_READING, str(x))), None)


def _layers(root: Element, version: _Version, path: Path) -> Iterator[LogLayer]:
    for number, element in enumerate(root.iter(version.layer), 1):
        text = _child(element, version.bottom)
        name = _child(element, version.name)
        if (depth := reading(text)) is not None:
            # The first two versions give the lesser soil of an interbedded layer apart.
            lesser = _child(element, version.name.replace("1", "2")) if "1" in version.name else ""
            whole = f"{name}（{lesser}との互層）" if lesser and lesser != name else name
            yield LogLayer(bottom=depth, name=whole, soil=soil_class(name))
        elif text or name:
            raise InputError(
                f'{path}: the bottom of layer {number} is "{one_line(text)[:40]}": must be a depth in m'
            )


def _with_states(root: Element, layers: tuple[LogLayer, ...]) -> Iterator[LogLayer]:
    """Each layer with the words of density or consistency that the log gives over its depths."""
    spans = []
    top = 0.0
    for element in root.iter("相対密度稠度"):
        if bottom := _not_negative(_child(element, "下端深度")):
            words = [(element.findtext(f"相対{kind}_状態") or "").strip() for kind in ("密度", "稠度")]
            code = (element.findtext("相対密度_コード") or "").strip().strip("0")
            spans.append((top, bottom, " ".join(filter(None, words)) or _DENSITY_WORDS.get(code)))
            top = bottom
    top = 0.0
    for layer in layers:
        said = [word for above, below, word in spans if word and above < layer.bottom and below > top]
        yield replace(layer, state="、".join(dict.fromkeys(said)) or None)
        top = layer.bottom


def _velocities(root: Element, others: SampleCollector) -> Iterator[Interval]:
    for key, tag in (("vs", "S波試験"), ("vp", "P波試験")):
        for element in root.iter(tag):
            top, bottom = (_not_negative(_child(element, f"{end}深度")) for end in ("上端", "下端"))
            speed = reading(text := _child(element, "速度"), "m/s(ec)?")
            if (
                top is not None
                and bottom
                and bottom > top
                and speed
                and speed >= 10
                and str(speed).strip("9") != ".0"
            ):
                yield Interval(top, bottom, {key: speed})
            elif text:
                others.leave_out(tag, text[:20])


def _total(test: Element, quantity: str) -> float | None:
    """The total of the blows or of the penetration; where that is blank or 0, the sum of its increments."""
    text = re.sub(r"^[>≧≥]|(回|回?以上|[<+])$", "", plain(_child(test, f"合計{quantity}")))
    total = blow_count(text) if quantity == "打撃回数" else _not_negative(text)
    if text and total != 0:
        return total
    parts = [_not_negative(child.text) for child in test if re.search(rf"_\d+_\d+{quantity}$", child.tag)]
    return sum(filter(None, parts)) if any(part is not None for part in parts) else total


def _refused_in_seating(test: Element) -> bool:
    """Whether its remark ends the test in the seating drive, as 予備打ちで50回 and 予備打 50/8 do."""
    text = plain(_child(test, "備考"))
    blows = re.findall(r"(?<![\d./])(\d{1,3})\s*(?:回|/|以上|$)", text)
    stopped = any(int(count) >= 50 for count in blows)
    return "予備" in text and (stopped or bool(re.search(_REFUSED, text)))


def _remark(test: Element) -> Literal["refusal", "sank"] | None:
    """Whether a test's words say that it sank or was refused. Some logs write that in place of a number."""
    text = "".join(test.itertext())
    if re.search("自沈(?!なし|無|せず)", text):
        return "sank"
    return "refusal" if re.search(_REFUSED, text) or _refused_in_seating(test) else None


def _tests(root: Element, per_metre: int) -> tuple[tuple[Spt, ...], int]:
    """The SPTs that have a depth, and the count of those that have none."""
    tests = []
    unplaced = 0
    for element in root.iter("標準貫入試験"):
        blows = _total(element, "打撃回数")
        driven = _total(element, "貫入量")
        if (depth := _not_negative(text := _child(element, "開始深度"))) is None:
            unplaced += bool(text) or blows is not None or driven is not None
            continue
        penetration = None if driven is None else driven / per_metre
        # The form's 30 cm may stand beside no blows, though the main drive never began.
        if not blows and _refused_in_seating(element):
            penetration = None
        tests.append(Spt(depth=depth, blows=blows, penetration=penetration, remark=_remark(element)))
    return tuple(tests), unplaced


def _check_penetrations(tests: tuple[Spt, ...], per_metre: int, path: Path, version: str) -> None:
    """Refuse penetrations that seem to be in another unit than the version's.

    A drive of under 50 blows is a whole one, of about 0.3 m, so most of them show the unit.
    """
    whole = sorted(test.penetration for test in tests if test.penetration and (test.blows or 0) < 50)
    usual = whole[len(whole) // 2] if whole else max((test.penetration or 0 for test in tests), default=0)
    if any(0.25 < (test.penetration or 0) < 0.5 for test in tests) or not (
        usual > 2.5 or (whole and usual < 0.06)
    ):
        return
    unit, seen = "cm" if per_metre == 100 else "mm", "mm" if usual > 2.5 else "m" if usual < 0.006 else "cm"
    if seen != unit:
        raise InputError(
            f"{path}: its SPT penetrations look like {seen}, but DTD {version} has them in {unit}"
        )


def _water(root: Element, name: str, end: float) -> tuple[tuple[float, ...], list[Caution]]:
    levels = []
    warnings = []
    for element in root.iter("孔内水位"):
        level = reading(text := _child(element, "孔内水位"))
        found = (
            "水位無" not in _child(element, "水位種別備考") and _child(element, "水位種別コード") != _NO_WATER
        )
        if level is None and text:
            warnings.append(Caution("log.warning.water_text", {"borehole": name, "text": text[:40]}))
        elif level is not None and found and not re.fullmatch(_NO_READING, str(level)):
            levels.append(level)
    depths, doubts = water_depths(name, levels, end, _stated(root, "孔口標高"))
    return depths, warnings + doubts


def _pressuremeter(root: Element) -> SampleCollector:
    found = SampleCollector()
    for element in (*root.iter("孔内水平載荷試験"), *root.iter("孔内載荷試験")):
        depth = _not_negative(_child(element, "試験深度"))
        modulus = reading(text := _child(element, "変形係数"))
        if depth is not None and modulus is not None:
            found.add(depth, depth, {"pressuremeter_modulus": modulus or None})
        elif text:
            found.leave_out("pressuremeter_modulus", text)
    return found


def _borehole(root: Element, path: Path) -> LogFile:
    declared = root.get("DTD_version", "").strip()
    if not re.fullmatch(r"[1-4]\.\d+", declared):
        raise InputError(f'{path}: DTD_version = "{one_line(declared)[:20]}": must be from 1.10 to 4.00')
    name = (root.findtext(".//ボーリング名") or "").strip() or path.stem
    warnings = []
    for number in dict.fromkeys([declared[0], *reversed(_VERSIONS)]):
        if layers := tuple(_layers(root, version := _VERSIONS[number], path)):
            break
    else:
        raise InputError(
            f"{path}: has no layers, which DTD {declared} lists as {_VERSIONS[declared[0]].layer}"
        )
    if number != declared[0]:
        warnings.append(
            Caution("log.warning.version", {"borehole": name, "stated": declared, "found": number})
        )
    tests, unplaced = _tests(root, version.per_metre)
    _check_penetrations(tests, version.per_metre, path, declared)
    levels, about_water = _water(root, name, layers[-1].bottom)
    inclination, about_angle = hole_inclination(name, _stated(root, "掘進角度", "ボーリング基本情報/角度"))
    samples = _pressuremeter(root)
    velocities = tuple(_velocities(root, samples))
    warnings += [*spt_warnings(name, tests, unplaced), *about_water, *about_angle, *samples.warnings(name)]
    hole = Borehole(
        name=name,
        layers=tuple(_with_states(root, layers)),
        spt=tests,
        water_levels=levels,
        velocities=velocities,
        samples=tuple(samples.kept),
        inclination=inclination,
        warnings=tuple(warnings),
    )
    return LogFile(layout=f"exchange XML {declared}", boreholes=(hole.check(path),))


def read_exchange(text: str, path: Path) -> LogFile:
    root = _root(text, path)
    if root.tag == "SOILTESTLIST":
        return read_laboratory(root, path)
    if root.tag != "ボーリング情報":
        raise InputError(
            f"{path}: is XML with the root {one_line(root.tag)[:40]}: must be ボーリング情報 or SOILTESTLIST"
        )
    return _borehole(root, path)
