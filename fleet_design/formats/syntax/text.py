"""The one place where files are read and decoded."""

import codecs
import logging
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from fleet_design.formats.syntax.foreign import refuse_foreign
from fleet_design.model import InputError, limits
from fleet_design.model.validation.flaws import shown

logger = logging.getLogger(__name__)

_MARKS = {  # UTF-32 comes first, as its mark begins like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874, 932, 936, 949, 950)
_NOT_WESTERN = re.compile(
    rb"""
    [\x81\x8d\x8f\x90\x9d]                # unassigned in Windows-1252
    | \xc3[\x80-\xbf] | \xef\xbb\xbf      # UTF-8 amid the rest
    | [\x82-\x84][\x40-\xfc][\x82-\x84]   # Japanese kana
    | (?![%s]{4}) [\xa1-\xff]{4}          # a word of another script
    """
    % "äöüßÄÖÜåæøÅÆØéèêàçñ".encode("cp1252"),
    re.VERBOSE,
)
_XML_DECLARATION = re.compile(rb"""<\?xml[^>]*encoding=["']([\w-]+)""")
ZIP_MARK = b"PK\x03\x04"


def read_text(path: Path, limit: int = limits.MAX_FILE_BYTES, expected: Iterable[str] = ()) -> str:
    """The file's text with Unix line ends. `expected` words help to tell its code page."""
    return as_text(path, read_bytes(path, limit), expected)


def as_text(path: Path, data: bytes, expected: Iterable[str] = ()) -> str:
    text = _decode(path, data, expected)
    if "\0" in text:
        raise InputError.at(path, "is not a text file")
    # A second byte-order mark is left by tools that add one without looking; Ctrl-Z by DOS ones.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: Path, limit: int) -> bytes:
    """The file's content, unless it is too large or in a format that nothing here reads."""
    try:
        size = path.stat().st_size  # 0 for a pipe, which only reading can measure
        with path.open("rb") as file:
            data = file.read(limit + 1) if size <= limit else b""
    except (OSError, ValueError) as error:
        raise InputError.at(path, f"cannot be read: {explain(error)}") from error
    if max(size, len(data)) > limit:
        raise InputError.at(path, f"is larger than the limit of {limit / 1e6:.0f} MB")
    refuse_foreign(path, data)
    return data


def explain(error: Exception) -> str:
    """The cause in an error of the operating system, without its number and path."""
    cause = getattr(error, "strerror", None) or str(error)
    return cause[:1].lower() + cause[1:]


def _decode(path: Path, data: bytes, expected: Iterable[str]) -> str:
    if data.startswith(ZIP_MARK):
        raise InputError.at(path, "is a workbook or an archive, where a text file is needed")
    encoding = _wide_encoding(data) or _declared_encoding(data) or "utf-8"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if b"\0" in data:
            raise InputError.at(path, "is not a text file, or is cut short") from error
        line = data.count(b"\n", 0, error.start) + 1
    if page := _code_page(data, expected):
        text = data.decode(f"cp{page}", "replace")
        reading = shown(text.split("\n", line)[line - 1].strip())
        logger.warning(
            f"{path}:{line}: is not UTF-8, so it was read in the Windows-{page} code page, "
            f"as {reading}; if that is wrong, save the file as UTF-8"
        )
        return text
    # Comments and extra columns may be in any encoding. Validation refuses a name that is hit.
    return data.decode("utf-8", "replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each digit, comma and ASCII letter.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 2 * min(even, odd) + len(data[:2000]) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared_encoding(data: bytes) -> str | None:
    """That of an XML file, unless an editor has since saved the file as UTF-8."""
    if match := _XML_DECLARATION.match(data):
        try:
            data.decode()
        except UnicodeDecodeError:
            with suppress(LookupError):
                b"a".decode(name := match[1].decode(), "replace")
                return name
    return None


def _code_page(data: bytes, expected: Iterable[str]) -> int | None:
    """The page in which most of the expected words occur, else the Western one if it can be."""
    words = [word for word in expected if not word.isascii()][:20]
    found = {
        page: sum(word.encode(f"cp{page}", "xmlcharrefreplace") in data for word in words)
        for page in _CODE_PAGES
    }
    if any(found.values()):
        return max(found, key=found.__getitem__)
    return None if _NOT_WESTERN.search(data) else _CODE_PAGES[0]
