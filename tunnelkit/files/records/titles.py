"""What the title lines of a plain record state."""

import re
from collections.abc import Iterator
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import in_full
from tunnelkit.core.result import Caution
from tunnelkit.files.acceleration import stated_units, without_quantities
from tunnelkit.files.headings import MILLISECONDS, says
from tunnelkit.files.numerals import reads_two_ways, two_readings

_VALUE = r"(0,\d+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)"
_SIZE = (
    r"([1-9]\d{0,2} \d{3}(?= ?hz)|\d*[.,]\d+|\d+\.?)(?:(?:[ed]| ?[x×*] ?10(?:\^|\*\*|(?=-)))([-+]?\d{1,2}))?"
)
_MICROSECONDS = r"[μu]s(?:ec)?|micro-?s[a-z]*|マイクロ秒|微秒"
_SECONDS = rf"{MILLISECONDS}|{_MICROSECONDS}|s(?:ec(?:ond)?s?)?|秒"
_IS = r"[ \t:=\",;]"
_UNIT = r"(?:[ _]*[(\[]([^()\[\]\n]{1,14})[)\]]|(?:_| in )([mμu]?s|k?hz))?"
_COUNT = r"\bnpts|\bndata|(?:\bno\.?|number) of (?:data )?(?:points|samples|data|values)"
_COUNT += r"|データ(?:個|点)?数|サンプル数"
_STEP = (
    r"\bdt|[δ∆⊿△] ?t|delta[ _]?t|\bdelta(?= *=)|time[ _]?(?:step|increment|interval)"
    r"|sampl(?:e|ing)[ _]?(?:interval|period)"
    r"|時間刻み幅?|時間間隔|刻み時間|サンプリング(?:間隔|周期)|[取採]樣(?:間隔|週期)|時間間距"
    r"|zeitschritt|abtastintervall|pas de temps|passo temporale|paso de tiempo"
)
_RATE = r"sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|サンプリング(?:周波数|レート)|[取採]樣頻?率"
_RATE += (
    r"|abtast(?:rate|frequenz)|fréquence d.échantillonnage|frequenza di campionamento|\bfs(?= *=.{1,9}hz)"
)
_ACCELERATION = r"acc(?!u|ord)|aceler|beschl|加速度|\bp?sa\b"
_OTHER = r"(?:velocity|displacement|geschwindigkeit|vitesse|(?<![加波風])速度|変位(?!法)|位移)"
_OTHER_QUANTITY = (
    rf"{_OTHER}s?[ _-]*(?:response|spe[ck]tr|antwort|time|histor|record|waveform|series|trace|seismogram|data"
    r"|応答|反應|反应|波形|時刻歴|歷時|記録|スペクトル|データ)"
    rf"|(?:spectral |spectr(?:um|a) of |history of |応答){_OTHER}(?! method)"
    rf"|^\W*(?:(?:ground|relative|pseudo)[ -]?)?{_OTHER}\W*$|^\W*p?s[vd](?: spectrum)?\W*$"
    rf"|{_OTHER}[^\n\d=:]{{0,12}}?(?: in +|[(\[])(?:[cm]?m(?:/s(?:ec)?)?|in/s(?:ec)?|kine)(?![\w/^])"
    r"(?![)\] \t:=,;]*[-+.]?\d)"
)
_ASIDE = (
    r"(?:\b(?:peak|max\w*|init\w*|shear|[ps][ -]wave|train)|最大|初期|列車|走行)[ ._-]*"
    rf"(?:(?:ground|wave)[ -])?(?:{_OTHER}|acc[a-z]*|加速度)(?! (?:response )?spectr|応答)"
)
"""Matches a figure that a title quotes, such as a peak velocity, which does not say what the values are."""


def _text(titles: list[str]) -> str:
    return "\n".join(titles).lower()


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _only(values: list[float], what: str, path: Path) -> float | None:
    if values and not (min(values) > 0 and max(values) < 1e100):
        raise InputError(f"{path}: the {what} in its header must be a finite number above 0")
    if values and max(values) > 1.001 * min(values):
        raise InputError(
            f"{path}: its header states a {what} of both {in_full(min(values))} and {in_full(max(values))}"
        )
    return values[0] if values else None


def _sizes(name: str, text: str, path: Path) -> Iterator[tuple[float, str]]:
    """Each step or rate that follows the `name`, and its unit."""
    units = rf"(?: *[(\[]?({_SECONDS}|k?hz|sps)(?![a-z]))?"
    for unit, suffix, between, value, power, divisor, after in re.findall(
        rf"(?:{name}){_UNIT}({_IS}*){_SIZE}(?: ?/ ?([1-9]\d*))?{units}", text
    ):
        if name == _STEP and not (between or unit or suffix or re.match(r"0?[.,]", value)):
            continue  # A name such as DT2.
        if re.match(r"[1-9]\d*,", value):
            if "," in between and '"' not in between:
                value, power, divisor, after = value.partition(",")[0], "", "", ""
            elif reads_two_ways(value):
                raise InputError(f"{path}: in its header, {two_readings(value)}")
            elif not (power or after or re.search("[;\t]", between)):
                raise InputError(f'{path}: in its header, "{value}" could be one number or two; use a point')
        number = _number(f"{value.replace(' ', '')}e{power or 0}") / float(divisor or 1)
        yield number, after or unit or suffix


def _in_seconds(value: float, unit: str) -> float:
    return value / (1e3 if re.match(MILLISECONDS, unit) else 1e6 if re.match(_MICROSECONDS, unit) else 1)


def stated_sizes(titles: list[str], path: Path) -> tuple[float | None, float | None]:
    """The count of samples, and the time step in s."""
    text = _text(titles)
    counts = [
        float(count.replace(",", ""))
        for count in re.findall(rf"(?:{_COUNT}){_IS}*([1-9]\d{{0,2}}(?:,\d{{3}})+(?![\d.])|\d+)", text)
    ]
    counts += map(float, re.findall(r"\bn *= *(\d{3,})\b(?!\.)", text))
    counts += map(float, re.findall(r"(?<![\d.,])(\d{3,}) +(?:points|samples)\b(?! */| per)", text))
    steps = [_number(step) for step in re.findall(r"(?:points|samples) +(?:at|@) +(0?\.\d+) *s", text)]
    for value, unit in _sizes(_STEP, text, path):
        if not unit.endswith(("hz", "sps")):
            steps.append(_in_seconds(value, unit))
        elif value:
            steps.append(1 / value / (1000 if unit == "khz" else 1))
    for value, unit in _sizes(_RATE, text, path):
        # A "rate" in seconds is a step.
        if re.fullmatch(_SECONDS, unit):
            steps.append(_in_seconds(value, unit))
        elif value >= 1:
            steps.append(1 / value / (1000 if unit == "khz" else 1))
    steps += [1 / float(rate) for rate in re.findall(r"(?<![\w.,])(?<!\d )([1-9]\d{1,3}) ?sps\b", text)]
    for count, step in re.findall(
        r"(?m)^\s*([1-9]\d+)[\s,;]+(0?[.,]\d+(?=[\s,;]*$)|0?[.,]0\d+(?= +(?!g\b)[a-z]))", text
    ):
        counts.append(float(count))
        steps.append(_number(step))
    return _only(counts, "count of samples", path), _only(steps, "time step", path)


def stated_peaks(titles: list[str]) -> list[float]:
    """The peaks that the titles state, in whatever unit they mean."""
    name = r"(?:\ba?max|\bpeak|\bpga|最大|(?:scaled|normali[sz]ed) to(?=[ \d.]+(?:gal|g|c?m/s\S+)\b))"
    name += r"(?:imum|値)?[ ._]*(?:acc[a-z.]*|加速度)?"
    found = re.findall(
        rf"{name} *(?:[(\[][^()\n]{{1,12}}[)\]])?{_IS}+[-+]?{_VALUE}(?![,\d]\d)", _text(titles)
    )
    return [value for value in map(_number, found) if 0 < value < 1e100]


def says_vertical(titles: list[str]) -> bool:
    text = _text(titles)
    vertical = re.search(
        r"(?<![a-z])(u-?d|verti[ck]ale?(?! array))(?![a-z])|(上下|鉛直|垂直)(動|成分|方?向)", text
    )
    return bool(vertical) and not re.search(r"(?<![a-z])(n-?s|e-?w|horizontal)(?![a-z])|水平|南北|東西", text)


def check_acceleration(heading: str, titles: list[str], path: Path) -> None:
    """Refuse a file whose titles name another quantity, unless they or its heading name an
    acceleration too.
    """
    if stated_units(heading) or says(_ACCELERATION, heading):
        return
    text = re.sub(_ASIDE, " ", _text(titles))
    found = re.search(_OTHER_QUANTITY, text, re.MULTILINE)
    if found and not says(_ACCELERATION, text) and not stated_units(without_quantities(text)):
        kind = "displacement" if re.search("displ|変位|位移|sd", found[0]) else "velocity"
        raise InputError(
            f"{path}: its title says that it holds a {kind}; give the acceleration, or, if this is one, say"
            " so in its column's heading"
        )


def scale_warnings(titles: list[str]) -> tuple[Caution, ...]:
    """Warn of a scale factor in the titles.

    Some programs state one that they have applied, and some one that is still to be.
    """
    found = re.search(
        rf"(?:scal(?:e|ing)[ _]?factor|multiplier|(?<!応答)(?<!増幅)倍率|換算係数){_IS}+{_VALUE}",
        _text(titles),
    )
    if not found or _number(found[1]) == 1:
        return ()
    return (Caution("motions.warning.scale", {"factor": found[1]}),)


def check_unscaled(titles: list[str], path: Path) -> None:
    """Refuse titles that state a scale factor.

    This is for a spectrum or a load, where it cannot be a warning.
    """
    if scale_warnings(titles):
        raise InputError(
            f"{path}: states a scale factor, which may or may not have been applied; give the final values,"
            " and remove that title"
        )


def implies_decimals(titles: list[str]) -> bool:
    """Whether the titles give a Fortran format such as 8F9.6, under which 1234 with no point is 0.001234."""
    return bool(re.search(r"(?<![a-z\d])\d*f\d{1,2}\.[1-9]\b", _text(titles)))
