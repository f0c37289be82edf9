"""The soil class that a logged name states. What it does not state is None."""

import re

from tunnelkit.files.sheet import plain

_JAPANESE = {
    "rock": r"岩(?![塊屑砕片ずズ])|土丹|チャート|メランジ[ェュ]"
    r"|ペグマタイト|アプライト|ホルンフェルス|デイサイト|破砕帯",
    "gravel": r"礫|れき|レキ|玉石|転石|砂利",
    "sand": r"砂|まさ|マサ|しらす|シラス",
    "clay": r"粘土|粘性土|シルト|ローム|泥炭|ピート|腐植土|腐食土|有機質土|黒ボク|黒ぼく|ヘドロ",
}
_ENGLISH = {
    "rock": r"(?!cobble|kerb|flag)\w+stones?|rock|bedrock|chalk|shale|coal|marl|seatearth|chert|breccia"
    r"|conglomerate|gr[ae]ywacke|dolomite|gypsum|anhydrite|halite|lignite|tuff|agglomerate|basalt|gabbro"
    r"|\w*granite|\w*diorite|dolerite|andesite|dacite|rhyolite|felsite|porphyry|pegmatite|syenite|tonalite"
    r"|gneiss|schist|slate|phyllite|quartzite|marble|hornfels|psammite|\w*pelite|serpentinite|amphibolite",
    "gravel": r"gravels?|cobbles?|boulders?",
    "sand": r"sands?",
    "clay": r"clays?|silts?|peat|loam",
}
_FILL = r"埋土|埋め?戻|埋め?立|盛り?土|表土|耕作?土|舗装|砕石|アスファルト|コンクリート"
_FILL += r"|人工材料|\bfill\b|made ground|topsoil|asphalt|tarmac|bitmac|^concrete|ballast|hardcore"
_PEAT = r"(泥炭|ピート|腐植土|腐食土|高有機質土)(?!混|まじ|質)|(?-i:PEAT)|^[^.,;]*\bpeat\s*(\.|$)"
_CRUSHED = r"破砕|[強極]風化|変質|マサ|粘土化|土砂|recovered as"
_CRUSHED += r"|(completely|highly) weathered|structureless|residual|non[- ]intact"
_OF_ROCK = r"崩積|崩土|崖錐|堆積物|風化土|残積|\b(void|spoil|workings|talus|scree|colluvium)\b"
"""Loose ground that is named for the rock that it came from."""
_FORMATION = r"(?:[A-Z]+ ){1,3}(?:FORMATION|MEMBER|GROUP|BEDS)\b"
_LESSER = r"\b(with|of|some|occasional|rare|little|including|containing|recovered as)\b[^.;:]*"
_LESSER += r"|\w+[- ](sized?|bound)\b"
_LESSER += r"|\b\w+ (is|are)\b[^.;]*|\w+ (lens|parting|pocket|band|seam|fragment)\w*"
"""Words about a lesser constituent, or about what the grains are made of."""
_MODIFIER = f"(砂礫|{'|'.join(_JAPANESE.values())})(混じ?り|まじり|混入|質(?!土))"
_BRACKETS = r"\([^()]*\)"


def _nouns(text: str, patterns: dict[str, str], edge: str = "") -> list[tuple[int, str]]:
    return sorted(
        (found.end(), soil)
        for soil, words in patterns.items()
        for found in re.finditer(f"{edge}(?:{words}){edge}", text)
    )


def _stated(text: str) -> str | None:
    # In 砂質シルト and シルト混じり砂 a modifier never decides, wherever it stands.
    if found := _nouns(re.sub(_MODIFIER, "", text), _JAPANESE):
        return found[-1][1]
    # A British log writes the principal soil in capitals, and the first one leads.
    # In a run of capitals, as in BOULDER CLAY, it is the last.
    for run in re.findall(r"\b[A-Z]{4,}\b(?: [A-Z]{4,}\b)*", "" if text.isupper() else text):
        if found := _nouns(re.sub(_LESSER, " ", run.lower()), _ENGLISH, r"\b"):
            return found[-1][1]
    # Else the last noun of the first phrase that has one: "sandy clay and gravel" is a clay.
    phrases = re.split(r"[,.;:/]|\band\b", re.sub(_LESSER, " ", text.lower()))
    return next((found[-1][1] for phrase in phrases if (found := _nouns(phrase, _ENGLISH, r"\b"))), None)


def is_fill(name: str) -> bool:
    return bool(re.search(_FILL, plain(name), re.IGNORECASE))


def soil_class(name: str) -> str | None:
    """Brackets, and the name of a stratum, count only if the rest says nothing, as in 埋土（砂）."""
    text = plain(name)[:500]
    plainly = re.sub(_BRACKETS, " ", text).strip()
    described = re.sub(rf"{_FORMATION}|^[A-Z ]+[:-] ", " ", plainly)
    parts = [described, plainly, *(part[1:-1] for part in re.findall(_BRACKETS, text))]
    soil = next(filter(None, map(_stated, parts)), None)
    if soil != "rock":
        return soil
    if is_fill(text) or re.search(_OF_ROCK, text, re.IGNORECASE):
        return None
    # A log calls a rock weak or strong. These words are a soil's, whatever its name.
    state = re.match(
        r"\W*(?:very |medium )?(soft|firm|stiff|loose|dense)\b(?! rock)", described, re.IGNORECASE
    )
    return "rock" if not state else "sand" if state[1].lower() in ("loose", "dense") else "clay"


def is_interbedded(name: str) -> bool:
    return bool(re.search("互層|interbedded|alternati", name, re.IGNORECASE))


def is_peat(name: str) -> bool:
    return soil_class(name) == "clay" and bool(re.search(_PEAT, plain(name)[:500], re.IGNORECASE))


def is_crushed(name: str) -> bool:
    """Of a rock: whether it is broken or weathered so far that it has no cohesion to count on."""
    return bool(re.search(_CRUSHED, plain(name), re.IGNORECASE))
