"""What the title lines of a plain record state."""

import re
from pathlib import Path

from tunnelkit.checks import InputError
from tunnelkit.result import Caution

_VALUE = r"(0,\d+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)"
_IS = r"[ \t:=\",;]"
_UNIT = r"(?:[ _]*[(\[]([^()\[\]\n]{1,12})[)\]]|_(m?s|hz))?"
_COUNT = r"\bnpts|\bndata|(?:\bno\.?|number) of (?:data )?(?:points|samples|data|values)"
_COUNT += r"|データ(?:個|点)?数|サンプル数"
_STEP = (
    r"\bdt|δt|delta[ _]?t|time[ _]?(?:step|increment|interval)|sampl(?:e|ing)[ _]?(?:interval|period)"
    r"|時間刻み幅?|時間間隔|刻み時間|サンプリング(?:間隔|周期)"
)
_RATE = r"sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|サンプリング(?:周波数|レート)"


def _text(titles: list[str]) -> str:
    return "\n".join(titles).lower()


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _only(values: list[float], what: str, path: Path) -> float | None:
    if values and not (min(values) > 0 and max(values) < 1e100):
        raise InputError(f"{path}: the {what} in its header must be a finite number above 0")
    if values and max(values) > 1.001 * min(values):
        raise InputError(f"{path}: its header states a {what} of both {min(values):g} and {max(values):g}")
    return values[0] if values else None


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
    for unit, suffix, value, divisor, after in re.findall(
        rf"(?:{_STEP}){_UNIT}{_IS}+{_VALUE}(?:/([1-9]\d*))? *[(\[]?(ms|ミリ秒)?", text
    ):
        in_ms = after or (unit or suffix).startswith("ms")
        steps.append(_number(value) / float(divisor or 1) / (1000 if in_ms else 1))
    for unit, suffix, value, after in re.findall(
        rf"(?:{_RATE}){_UNIT}{_IS}*{_VALUE} *(khz|m?s(?!ps|a))?", text
    ):
        # A "rate" in seconds is a step.
        named, rate = after or unit or suffix, _number(value)
        if re.fullmatch(r"m?s(ec)?", named):
            steps.append(rate / (1000 if named.startswith("m") else 1))
        elif rate >= 1:
            steps.append(1 / rate / (1000 if named == "khz" else 1))
    for count, step in re.findall(
        r"(?m)^\s*([1-9]\d+)[\s,;]+(0?[.,]\d+(?=[\s,;]*$)|0?[.,]0\d+(?= +(?!g\b)[a-z]))", text
    ):
        counts.append(float(count))
        steps.append(_number(step))
    return _only(counts, "count of samples", path), _only(steps, "time step", path)


def stated_peaks(titles: list[str]) -> list[float]:
    """In whatever unit the titles mean."""
    name = r"(?:\ba?max|\bpeak|\bpga|最大)(?:imum|値)?[ ._]*(?:acc[a-z.]*|加速度)?"
    found = re.findall(
        rf"{name} *(?:[(\[][^()\n]{{1,12}}[)\]])?{_IS}+[-+]?{_VALUE}(?![,\d]\d)", _text(titles)
    )
    return [value for value in map(_number, found) if 0 < value < 1e100]


def says_vertical(titles: list[str]) -> bool:
    text = _text(titles)
    vertical = re.search(
        r"(?<![a-z])(u-?d|vertical(?! array))(?![a-z])|上下(動|成分|方向)|鉛直(動|成分|方向)", text
    )
    return bool(vertical) and not re.search(r"(?<![a-z])(n-?s|e-?w|horizontal)(?![a-z])|水平|南北|東西", text)


def check_acceleration(titles: list[str], path: Path) -> None:
    text = _text(titles)
    found = re.search(r"(velocity|displacement) +(?:in +|[(\[])[cm]?m(?:/s(?:ec)?)?(?![\w/^])", text)
    if found and not re.search(r"acc|peak|max|shear|init|gal\b", text):
        raise InputError(f"{path}: its title says that it holds a {found[1]}; give the acceleration")


def scale_warnings(titles: list[str]) -> tuple[Caution, ...]:
    """Some programs state a factor that they have applied, and some one that is still to be."""
    found = re.search(rf"(?:scal(?:e|ing)[ _]?factor|multiplier|倍率|換算係数){_IS}+{_VALUE}", _text(titles))
    if not found or _number(found[1]) == 1:
        return ()
    return (Caution("motions.warning.scale", {"factor": found[1]}),)


def implies_decimals(titles: list[str]) -> bool:
    """Whether they give a Fortran format such as 8F9.6, under which 1234 with no point is 0.001234."""
    return bool(re.search(r"(?<![a-z\d])\d*f\d{1,2}\.[1-9]\b", _text(titles)))
