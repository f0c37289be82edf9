"""What each heading of a table of the ground means, in English or Japanese."""

import re
from contextlib import suppress
from typing import NamedTuple

from tunnelkit.core.checks import InputError
from tunnelkit.files.sheet import plain, split_unit
from tunnelkit.files.units import unit_factor

_OF_A_LAYER = {
    "name": (None, "layer|layername|stratum|地層|地層名|層名|土層名|名称|土質記号|地層記号|記号"),
    "soil": (None, "soiltype|soilclass|soilname|土質|土質名|土質区分|土質分類|地質"),
    "curve": (None, "soilcurve"),
    "thickness": ("m", "layerthickness|層厚|厚さ"),
    "density": ("t/m³", "bulkdensity|totaldensity|wetdensity|rho|ρ|ρt|密度|湿潤密度"),
    "unit_weight": (
        "kN/m³",
        "totalunitweight|bulkunitweight|wetunitweight|gamma|γ|γt|単位体積重量|湿潤単位体積重量|単位重量",
    ),
    "vs": ("m/s", "shearwavevelocity|swavevelocity|せん断波速度|せん断弾性波速度|s波速度"),
    "vp": ("m/s", "pwavevelocity|p波速度"),
    "poisson": ("", "poissonsratio|poissonratio|ν|ポアソン比"),
    "damping": ("", "dampingratio|減衰定数|減衰"),
    "spt_n": ("", "n|spt|nspt|nvalue|sptnvalue|sptvalue|sptblowcount|n値|平均n値|実測n値"),
    "youngs_modulus": ("kPa", "e|変形係数|ヤング率|ヤング係数|弾性係数"),
    "k0": ("", "静止土圧係数"),
    "cohesion": ("kPa", "c|粘着力"),
    "friction_angle": ("°", "phi|φ|内部摩擦角|せん断抵抗角"),
    "fines_percent": ("%", "fines|finescontent|fc|細粒分含有率|細粒分"),
    "plasticity_index": ("%", "pi|ip|塑性指数"),
    "d50_mm": ("mm", "d50|平均粒径|50%粒径"),
    "d10_mm": ("mm", "d10|10%粒径"),
    "cyclic_strength": ("", "rl|繰返し三軸強度比"),
    "liquefied_strain": ("", "液状化時のひずみ"),
    "reduction_factor": ("", "低減係数"),
    "permeability": ("m/s", "透水係数"),
}
"""For each key of a layer, its unit (None for text) and a pattern of its other headings."""
_OF_A_HOLE = {
    "borehole": (
        None,
        "hole|holeid|holeno|holename|boreholeid|boreholeno|boreholename|boring|boringid|boringno|bh|bhid|bhno"
        "|locationid|locaid|孔番|孔番号|孔名|孔no|ボーリング|ボーリング名|ボーリング番号|ボーリングno"
        "|ボーリング孔|調査孔|調査地点|地点名",
    ),
    "description": (
        None,
        "soildescription|lithology|material|geology|strata|stratadescription|stratumdescription"
        "|materialdescription|soilclassification|記事",
    ),
    "top": ("m", "from"),
    "bottom": ("m", "base|to"),
    "depth": ("m", "深度"),
    "top_level": ("m", "上端標高"),
    "bottom_level": ("m", "下端標高"),
    "level": ("m", "標高"),
    "ground_level": ("m", "groundelevation|surfacelevel|surfaceelevation|孔口標高|地盤高|地盤標高|地表標高"),
    "water_table": ("m", "waterlevel|waterdepth|groundwater|groundwaterlevel|gwl|地下水位|孔内水位"),
    "blows": ("", "blowcount|totalblows|打撃回数|合計打撃回数"),
    "penetration": ("m", "pen|貫入量|合計貫入量"),
}
"""The columns that place a row, or that record a test."""
LAYER_KEYS = tuple(_OF_A_LAYER)
UNITS = {key: unit for key, (unit, _) in (_OF_A_LAYER | _OF_A_HOLE).items()}
LEVELS = {"top": "top_level", "bottom": "bottom_level", "depth": "level"}
"""For each kind of depth, the key of the elevation that may stand for it."""
_KEYS = {
    word: key
    for key, (_, words) in (_OF_A_LAYER | _OF_A_HOLE).items()
    for word in (key.replace("_", ""), *words.split("|"))
}
_OTHER_COUNTS = (
    r"設計n値|代表n値|(design|average|mean|field)(spt)?n(value)?|isptnval|blows(/|per)(ft|foot|30cm|300mm)"
)
_REMARKS = r"|no|#|number|remarks?|notes?|comments?|備考|番号|層番号"
_SYMBOLS = r"[hzd]i?|e[0s]|cu?|k0|ν|φ|[γρ]t?"
_PER_DRIVE = r"(blows?|回)( ?(/|per) ?(30 ?cm|300 ?mm|0\.30? ?m|ft|foot))?|bpf|-"
_WORDS = {
    "ground": r"below (?:ground(?: level| surface)?|surface)|b\.?g\.?[ls]|g\.?l",
    "level": r"elevation|elev|level|標高|[tao]\.?p|[er]\.?l|a?\.?o\.?d|nap|a?m?sl|pd|ahd",
    "depth": r"depth|深度|深さ",
    "test": r"test|i?spt|標準貫入試験|試験|測定|貫入|開始",
    "top": r"top|from|上端|上面|上限|自",
    "bottom": r"bottom|base|to|下端|下面|下限|至",
    "start": r"start|upper",
    "end": r"end|lower|終了",
    "unit": r"[cm]?m|ft|feet|met(?:er|re)s?",
    "filler": r"layer|stratum|range|interval|of|the|in|at|区間|範囲|地?層|の|[zd]",
}
"""The words that a heading of a depth or of an elevation is made of."""
_WORD = re.compile("|".join(f"(?P<{kind}>{words})" for kind, words in _WORDS.items()))


class TableColumn(NamedTuple):
    """What a column of a table means.

    `key` is None for a heading that is not known.

    `downward` says that the heading itself calls the column a depth, and `tested` that it is a test's.
    A `spare` column is read only where no other has its key.
    """

    key: str | None
    unit: str = ""
    downward: bool = False
    tested: bool = False
    spare: bool = False


def _squeezed(name: str) -> str:
    return re.sub(r"[\s_.:-]|['’](?=s)|(?<![γρ])['’]", "", name)


def _words(text: str) -> dict[str, str]:
    """The `_WORDS` in the text, by their kind. It is empty if the text holds any other word."""
    found: dict[str, str] = {}
    for part in re.split(r"[\s_()\[\],:/±+-]+", re.sub(r"below[\s_](\w+)[\s_]?(level|surface)?", "gl", text)):
        words = list(_WORD.finditer(part))
        if re.sub(r"\.", "", _WORD.sub("", part)):
            return {}
        found |= {str(word.lastgroup): word[0] for word in words}
    return found


def _position(heading: str) -> TableColumn | None:
    """The column that a heading of a depth or an elevation names, in any order of words, or else None.

    Examples are "Depth to base (m bgl)" and 下端標高(T.P.m).
    """
    text = re.sub(r"(?<![a-z])(depth|elevation|level)[\s_]to[\s_](?=top|base|bottom)", r"\1 ", heading)
    words = _words(text) if len(text) < 60 else {}
    if re.fullmatch(r"z\W+(c?m|ft)\W*", text):
        words["depth"] = "z"
    measured = words.keys() & {"depth", "level", "ground"}
    ends = [
        end
        for end, other in (("top", "start"), ("bottom", "end"))
        if end in words or (measured and other in words)
    ]
    initials = "level" in words and not re.fullmatch("elev.*|level|標高", words["level"])
    # A word such as "model" is made of the initials of datums by chance.
    if not (ends or measured) or (initials and not ends and text.isalpha()):
        return None
    if initials and "ground" in words and not ends and "depth" not in words:
        return TableColumn("ground_level", words.get("unit", ""))
    key = ends[0] if len(ends) == 1 and ("test" not in words or ends == ["bottom"]) else "depth"
    if "level" in words and "ground" not in words:
        key = LEVELS[key]
    return TableColumn(key, words.get("unit", ""), bool(words.keys() & {"depth", "ground"}), "test" in words)


def is_unit_of(text: str, key: str) -> bool:
    with suppress(InputError):
        return (wanted := UNITS[key]) is not None and unit_factor(text, wanted) > 0
    return False


def _named(heading: str) -> tuple[str | None, str]:
    """A heading's key and its unit. The name may have its symbol after it, as in 粘着力 c, or a bare unit."""
    name, unit = split_unit(heading)
    if _squeezed(name) in _KEYS:
        return _KEYS[_squeezed(name)], unit
    parts = re.fullmatch(
        r"(.+)[ _](\S+)|(.*[^\x00-\u2fff])([\x21-\u2fff]+)", name if unit else plain(heading)
    )
    if parts and (key := _KEYS.get(_squeezed((parts[1] or parts[3]).casefold()))):
        tail = parts[2] or parts[4]
        if _KEYS.get(_squeezed(tail.casefold())) == key or re.fullmatch(_SYMBOLS, tail.casefold()):
            return key, unit
        if not unit and is_unit_of(tail := split_unit(f"({tail})")[1], key):
            return key, tail
    return None, ""


def plain_unit(unit: str) -> str:
    """The unit as `unit_factor` spells it. Blows are a plain number, and GL-m is m."""
    if re.fullmatch(_PER_DRIVE, unit.lower()):
        return ""
    if "ground" in (words := _words(unit.casefold())) and words.keys() <= {"ground", "unit"}:
        return words.get("unit", "m")
    return "°" if unit.lower() in ("度", "deg") else unit


def is_datum(unit: str) -> bool:
    """Whether a unit, such as T.P.m or mAOD, makes its column an elevation."""
    return "level" in _words(unit.casefold())


def column_of(heading: str) -> TableColumn:
    text = " ".join(plain(heading).split())
    # These are the void ratio and the porosity.
    if text == "e" or re.fullmatch(r"n ?[(\[]%[)\]]", text, re.IGNORECASE):
        return TableColumn(None)
    name, unit = split_unit(heading)
    if re.fullmatch(_OTHER_COUNTS, _squeezed(name)):
        return TableColumn("spt_n", plain_unit(unit), spare=True)
    key, unit = _named(heading)
    if key in (None, *LEVELS, *LEVELS.values()) and (found := _position(text.casefold())):
        return found
    if key == "ground_level" and is_datum(unit):
        return TableColumn(key, _words(unit.casefold()).get("unit", ""))
    if key == "water_table" and is_datum(unit):
        return TableColumn(None)
    return TableColumn(key, plain_unit(unit))


def is_remark(heading: str) -> bool:
    return bool(re.fullmatch(_REMARKS, _squeezed(split_unit(heading)[0])))
