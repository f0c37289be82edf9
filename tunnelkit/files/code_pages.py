"""Telling Japanese Windows text from Western, and both from code pages that would be garbled as either."""

import re
from contextlib import suppress

_LOWER, _UPPER = "ß-öø-ÿœšž", "À-ÖØ-ÞŒŠŽ"
_WESTERN = re.compile(
    rf"(?<=[A-Za-z])[{_LOWER}]{{1,3}}(?![A-Z])|[{_LOWER}{_UPPER}]{{1,2}}(?=[a-z]{{2}}|[a-z][{_LOWER}])"
    rf"|(?<=[A-Z])[{_UPPER}]{{1,2}}|[{_UPPER}](?=[A-Z]{{2}})|(?<![\w\x80-\uffff])[àèéÀØø](?=[\s\d])"
    r"|(?<=[A-Za-z\d])[²³¹](?![A-Za-z])|[°ºª±×÷µ£€§·©®¼½¾«»¿¡\xa0](?![^\x00-\x7f\xa0])"
    r"|(?<=[a-z])’(?=(?:s|t|d|m|ll|re|ve)\b)|(?<=\b[dlDLO])’(?=\w{2})|(?<=[a-z]{2})[–—](?=[A-Za-z][a-z])"
    r"|[‘“](?=[^\n‘“]{2,200}[’”](?!\w))|[–—’”…•™‰](?![@-~\x80-\U0010ffff])"
)
"""Matches characters beyond ASCII where Western writing has them. Other code pages put them in long runs."""
_JAPANESE = re.compile(rb"[\x81-\x9f][\x40-\xfc]|[\xe0-\xfc].", re.DOTALL)
_SAMPLE = 100_000
"""The size of the sample of lines that are not ASCII, in bytes."""


def _decoded(content: bytes, encoding: str) -> str | None:
    with suppress(UnicodeDecodeError):
        return content.decode(encoding)
    return None


def _is_western(sample: bytes) -> bool:
    text = _decoded(sample, "cp1252")
    return text is not None and _WESTERN.sub("", text).isascii()


def _is_japanese(sample: bytes) -> bool:
    if (text := _decoded(sample, "cp932")) is None:
        return False
    # UTF-8 with one bad byte often passes as cp932.
    as_utf8 = sample.decode("utf-8", "replace")
    if len(re.findall("[\u3000-\u9fff]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return False
    # Kana and the common kanji start with bytes that everyday Chinese and Korean never use.
    common = sum(pair[0] < 0xA0 for pair in _JAPANESE.findall(sample))
    if 10 * common >= len(re.findall(r"[^\x00-\x7f]", text)):
        return True
    if any(_decoded(sample, other) for other in ("gbk", "cp949", "big5")) and not re.search(
        "ｼﾙﾄ|ﾛｰﾑ|ﾚｷ|礫", text
    ):
        return False
    # What is left is half-width katakana, in words, and a rare kanji here and there.
    garbled = r"[\x80\ue000-\uf8ff]|(?<![ｦ-ﾟ])[ｦ-ﾟ](?![ｦ-ﾟ])|(?<![ｳｶ-ﾄﾊ-ﾎ])[ﾞﾟ]|[一-鿿]{2}"
    return bool(common) or not re.search(garbled, text)


def code_page(content: bytes) -> str | None:
    """The text's code page, cp932 or cp1252, or None if it would be garbled in both."""
    lines = []
    size = 0
    for line in content.splitlines():
        if not line.isascii():
            lines.append(line)
            if (size := size + len(line)) > _SAMPLE:
                break
    sample = b"\n".join(lines)
    return "cp1252" if _is_western(sample) else "cp932" if _is_japanese(sample) else None
