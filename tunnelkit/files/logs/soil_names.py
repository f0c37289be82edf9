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
    r"|gneiss|schist|slate|phyllite|quartzite|marble|hornfels|psammite|\w*pelite|serpentinite|amphibolite"
    r"|volcanics|ignimbrite|monzonite|aplite|argillite|saprolite|[ch]d[gvtr]",
    "gravel": r"gravels?|cobbles?|boulders?",
    "sand": r"sands?",
    "clay": r"clays?|silts?|peat|loam",
}
_FILL = r"埋土|埋め?戻|埋め?立|盛り?土|表土|耕作?土|舗装|砕石|アスファルト|コンクリート"
_FILL += r"|人工材料|\bfill\b|made ground|topsoil|asphalt|tarmac|bitmac|^concrete|ballast|hardcore"
_PEAT = r"(泥炭|ピート|腐植土|腐食土|高有機質土)(?!混|まじ|質)|(?-i:PEAT)|^[^.,;]*\bpeat\s*(\.|$)"
_CRUSHED = r"破砕|[強極]風化|変質|マサ|粘土化|土砂|recovered as"
_CRUSHED += r"|(completely|highly) (weathered|decomposed)|structureless|residual|non[- ]intact"
_OF_ROCK = r"崩積|崩土|崖錐|堆積物|風化土|残積|\b(void|spoil|workings|talus|scree|colluvium)\b"
"""Matches loose ground that is named for the rock that it came from."""
_FORMATION = r"(?:[A-Z]+ ){1,3}(?:FORMATION|MEMBER|GROUP|BEDS)\b"
_LESSER = r"\b(with|of|some|occasional|rare|little|including|containing|recovered as)\b[^.;:]*"
_LESSER += r"|\w+[- ](sized?|bound)\b"
_LESSER += r"|\b\w+ (is|are)\b[^.;]*|\w+ (lens|parting|pocket|band|seam|fragment)\w*"
"""Words about a lesser constituent, or about what the grains are made of."""
_MODIFIER = f"(砂礫|{'|'.join(_JAPANESE.values())})(混じ?り|まじり|混入|質(?!土))"
_BRACKETS = r"\([^()]*\)"
DECOMPOSED = 5
"""From this grade of weathering up, rock is a soil by definition."""
_WEATHERED = r"[- ](weathered|decomposed|disintegrated)"
_GRADES = {
    6: r"\bresidual\b|\bgrade (iv|v)\W+vi\b|\bgrade vi\b|残積",
    5: rf"(completely|totally|fully|extremely)( to \w+)?{_WEATHERED}|saprolit|structureless|\bcd[gvtr]\b"
    r"|\bgrade (iv\W+)?v\b|\bgrade d[mc]\b|完全風化|(まさ|マサ|真砂)土",
    4: rf"(highly|heavily|intensely)( to \w+)?{_WEATHERED}|\bhd[gvtr]\b|\bgrade iv[ab]?\b|destructured"
    r"|(^|, )decomposed\b|[強極]風化|(まさ|マサ|土砂|砂|粘土)[状化]",
}
"""The words for the three highest of the six grades of weathering. A range counts as its higher end."""
_IN_PLACES = r"\b(with|locally|occasionally|partly|in places|along)\b[^.;:,()]*|一部[^、。()]*"
_IN_PLACES += r"|(?:\w+ ){0,3}\b(seams?|zones?|bands?|joints?|veins?|clasts?)\b[^.;:,()]*"
_AT_A_DEPTH = r"(?:\b(?:from|at|between)\s+|[.;(]\s*)\d+(?:\.\d+)?\s*(?:m\b|(?:-|to|and)\s*[\d.]+\s*m\b).*"
"""Matches the details that end a description, each of which starts with its own depth."""
_TURNED_TO = (
    r"\b(?:recovered as|arising as|composed of|comprising|(?:weathered|decomposed) (?:in)?to)\b([^.;]*)"
)
_CLAYEY_ROCK = r"(mud|clay|silt)stone|shale|marl|slate|phyllite|argillite|seatearth|chalk"
_CLAYEY_ROCK += r"|泥岩|頁岩|粘板岩|シルト岩|粘土岩|土丹"
_SANDY_ROCK = r"sandstone|conglomerate|砂岩|礫岩"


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


def _is_detail(text: str, depth: re.Match[str]) -> bool:
    """Whether a depth opens a detail, which it does at the start of a sentence or a bracket.

    In "GRANITE from 5 m, completely decomposed", the words after the depth describe the whole.
    """
    return bool(re.search(r"[.;(]\s*$", text[: depth.start()]) or depth[0][0] in ".;(")


def _of_the_whole(name: str) -> str:
    """The name in lower case, without what it says of seams and patches."""
    text = plain(name)[:500].lower()
    # Before the rock is named, "with" is about its colour.
    noun = re.search(rf"\b({_ENGLISH['rock']})\b", text)
    start = noun.start() if noun else 0
    if noun and (detail := re.search(_AT_A_DEPTH, text[start:])) and _is_detail(text[start:], detail):
        text = text[: start + detail.start()]
    return re.sub(_IN_PLACES, " ", text[:start].replace("with ", "") + text[start:])


def weathering_grade(name: str) -> int | None:
    """4, 5 or 6, if the words put the whole of a rock so high; the lower grades change nothing."""
    text = _of_the_whole(name)
    return next((grade for grade, words in _GRADES.items() if re.search(words, text)), None)


def soil_within(name: str) -> str | None:
    """The soil that a rock is said to have become: in brackets, after "recovered as", or as in 砂状."""
    text = plain(name)[:500]
    parts = re.findall(_TURNED_TO, text, re.IGNORECASE) + [x[1:-1] for x in re.findall(_BRACKETS, text)]
    parts += re.findall("(?:まさ|マサ|砂|礫|粘土|シルト)(?=[状化土])", text)
    # A second sentence that is no more than a soil, as in "GRANITE. Silty SAND".
    parts += re.findall(r"[.,:;-] ([\w ,]*\b(?:CLAY|SILT|SAND|GRAVEL))\s*(?:[.,]|$)", text)
    soils = (_stated(part) for part in parts if not re.search(r"\b(infill|FORMATION)", part))
    return next((soil for soil in soils if soil and soil != "rock"), None)


def weathers_to(name: str) -> str:
    """The class of a rock that has become a soil. Unless it is clayey it is sand, which may liquefy."""
    text = plain(name)[:500].lower()
    clayey = re.search(_CLAYEY_ROCK, text) and not re.search(_SANDY_ROCK, text)
    return soil_within(name) or ("clay" if clayey else "sand")


def is_decomposed(name: str, grade: int | None = None) -> bool:
    """Whether it is rock by name and soil by its weathering. A log may give the `grade` apart."""
    return _named_class(name) == "rock" and soil_class(name, grade) != "rock"


def soil_class(name: str, grade: int | None = None) -> str | None:
    """The class of soil that a name gives, or None.

    Rock that has weathered to a soil has the class of that soil. A log may give its `grade` apart.
    """
    if (soil := _named_class(name)) != "rock":
        return soil
    text = plain(name)[:500].lower()
    grade = max(grade or 0, weathering_grade(name) or 0)
    # Hong Kong's logs describe highly decomposed rock as a soil too, in brackets.
    crumbled = grade == DECOMPOSED - 1 and re.search(r"decomposed|\bhd[gvtr]\b", text) and soil_within(name)
    is_strong = re.match(r"[^.(]*\bstrong\b", _of_the_whole(name))
    return weathers_to(name) if (grade >= DECOMPOSED or crumbled) and not is_strong else "rock"


def _named_class(name: str) -> str | None:
    """The class of soil that a name gives, before weathering is considered.

    Brackets, and the name of a stratum, count only if the rest says nothing, as in 埋土（砂）.
    """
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


def is_silt(name: str) -> bool:
    return bool(re.search(r"\b(silts?|loam)\b|シルト|ローム", plain(name), re.IGNORECASE))


def is_peat(name: str) -> bool:
    return soil_class(name) == "clay" and bool(re.search(_PEAT, plain(name)[:500], re.IGNORECASE))


def is_crushed(name: str) -> bool:
    """Whether a rock is so broken or weathered that it has no cohesion to count on."""
    return bool(re.search(_CRUSHED, plain(name), re.IGNORECASE))
