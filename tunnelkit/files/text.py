"""The one place where a user's bytes become text."""

import codecs
from collections.abc import Iterator
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.files.code_pages import code_page
from tunnelkit.files.unread import refuse_binary

LARGEST_FILE = 200_000_000
"""The size of the largest file that is read, in bytes."""


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if len(content) > LARGEST_FILE:
        raise InputError(f"{path}: is larger than the limit of {LARGEST_FILE // 10**6} MB")
    return content


def _encodings(content: bytes, legacy: str) -> Iterator[str]:
    # With no mark, UTF-16 shows by the zero beside each digit, comma and line break.
    odd, even = content[1:400:2].count(0), content[:400:2].count(0)
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        yield "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        yield "utf-16"
    elif odd > 4 + 4 * even:
        yield "utf-16-le"
    elif even > 4 + 4 * odd:
        yield "utf-16-be"
    else:
        yield "utf-8-sig"
        if found := (code_page(content) if legacy == "cp932" else legacy):
            yield found


def decode(content: bytes, path: Path, legacy: str = "cp932") -> str:
    """Decode a file as UTF-16, or else UTF-8, or else the `legacy` code page, with every line ending in LF.

    cp932 gives way to cp1252 where the text is plainly Western, and text that both would garble is refused.
    """
    refuse_binary(content, path)
    for encoding in _encodings(content, legacy):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if b"\0" in content and not content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raise InputError(f"{path}: is not text, but a binary file of an unknown kind; export it as text")
    raise InputError(
        f"{path}: is not text in UTF-8, UTF-16, cp932 (Shift_JIS) or cp1252 (Western). It may be damaged,"
        " or in another code page, such as GBK, Big5, EUC-JP or Korean; save it as UTF-8"
    )
