"""Reading a text file however it was saved."""

import codecs
import os
import re
import stat
from pathlib import Path

from statique.core.errors import InputError

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_BEYOND_ASCII = re.compile(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([A-Za-z]?))")
_SIGNS = re.compile("[\xa0²³°×Øø·µ½¼¾®–—‘’“”]{1,2}|[àèéÀÈÉ]")


def megabytes(size: int) -> str:
    return f"{size / 1e6:,.0f} MB"


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    """The content of an ordinary file of at most `limit` bytes."""
    try:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: is not an ordinary file. Give the path of a file.")
        if status.st_size > limit:
            raise InputError(
                f"{path}: is larger than the limit of {megabytes(limit)}. Give a smaller file."
            )
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror or error}). Check the path."
        ) from error


def is_western(text: str) -> bool:
    """Whether text read as Windows-1252 looks right: its accented letters stand among plain ones.

    Chinese, Japanese, Korean, Greek or Cyrillic come out as runs of such letters and of signs.
    """
    return all(
        _SIGNS.fullmatch(run) or (len(run) <= 2 and run.isalpha() and bool(before or after))
        for before, run, after in _BEYOND_ASCII.findall(text)
    )


def decode(data: bytes) -> tuple[str, bool]:
    """The text with no byte-order mark and plain line ends, and whether its code page was guessed.

    Bytes that are no part of a Unicode encoding are read as Windows-1252.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and len(data) > 3:
        if data[0] and data[2] and not (data[1] or data[3]):
            encoding = "utf-16-le"
        elif data[1] and data[3] and not (data[0] or data[2]):
            encoding = "utf-16-be"
    guessed = False
    try:
        text = data.decode(encoding, "strict" if encoding == "utf-8" else "replace")
    except UnicodeDecodeError:
        text, guessed = data.decode("utf-8", "surrogateescape").translate(_STRAYS), True
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    return text.replace("\r\n", "\n").replace("\r", "\n"), guessed
