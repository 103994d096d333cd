"""Reading text as editors and spreadsheets save it, and writing files so that none is left half."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY = re.compile(r"[\udc80-\udcff]")


def decode(data: bytes) -> str:
    """Text from bytes in UTF-8, UTF-16 or a Windows code page, with lines ending in LF."""
    if mixed := _mixed(data):
        text = _STRAY.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), mixed)
    else:
        text = data.decode(_encoding(data), errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def stray_lines(data: bytes) -> list[int]:
    """The lines of a UTF-8 text that hold a byte of a Windows code page, counted from 1."""
    lines = re.split(r"\r\n?|\n", _mixed(data))
    return [number for number, line in enumerate(lines, 1) if _STRAY.search(line)]


def _mixed(data: bytes) -> str:
    """UTF-8 with its stray bytes as surrogates, or nothing if the data are in one encoding."""
    if data.isascii() or _encoding(data).startswith(("utf-16", "utf-32")):
        return ""
    text = data.decode("utf-8", "surrogateescape")
    proper = r"[^\x00-\x7f\udc80-\udcff]"
    if not (_STRAY.search(text) and re.search(proper, text)):
        return ""
    # Other scripts' code pages spell some UTF-8 by chance, but amid more stray bytes.
    text, stray = text.removeprefix("\ufeff"), _STRAY.pattern
    return "" if re.search(f"{stray}{{3}}|{stray}{proper}|{proper}{stray}", text) else text


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    if head.count(0) > len(head) // 4:
        return "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return _code_page(data[:65536])
    return "utf-8"


def _code_page(data: bytes) -> str:
    # Western text has only lone accents and signs such as µ, ° and ³, too few for a guess by
    # statistics. Other scripts come in runs.
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xfc]){2}", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    pages = ["cp1252", "cp1250", "cp1251", "cp1253", "gb18030", "cp932", "cp949", "cp950"]
    best = from_bytes(data, cp_isolation=pages).best()
    return best.encoding if best else "cp1252"


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, or leave it as it was. Text is written as UTF-8."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(content.encode("utf-8") if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)


def cache_folder() -> Path:
    """Where things are kept that only save time. It may be missing, damaged or read-only."""
    from platformdirs import user_cache_path

    return user_cache_path("filtration-advisor", appauthor=False)
