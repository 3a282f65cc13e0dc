"""From a path to text: the one place that knows about size, compression, encodings and line ends."""

from __future__ import annotations

import codecs
import io
import re
import zlib
from pathlib import Path

from groverc.errors import GrovercError, Place
from groverc.frontend.hints import suggestion
from groverc.frontend.limits import Limits
from groverc.frontend.source import place_in_line

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_ARCHIVES = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet or a document; save it as CSV",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
    b"BZh91AY": "compressed with bzip2; unpack it, or use gzip",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")


def read(path: Path, limits: Limits, suffixes: tuple[str, ...] = ()) -> bytes:
    """A file's bytes, up to one more than the limit. If it is missing, a hint prefers these suffixes."""
    try:
        with path.open("rb") as file:
            return _at_most(file, limits.max_bytes + 1)
    except FileNotFoundError:
        raise GrovercError("no such file", Place(str(path)), _similar_file(path, suffixes)) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise GrovercError(reason[:1].lower() + reason[1:], Place(str(path))) from None


def _at_most(file: io.BufferedIOBase, count: int) -> bytes:
    chunks = []
    while count and (chunk := file.read(min(count, 1 << 20))):
        chunks.append(chunk)
        count -= len(chunk)
    return b"".join(chunks)


def _similar_file(path: Path, suffixes: tuple[str, ...]) -> str | None:
    try:
        names = [neighbour.name for neighbour in path.parent.iterdir()]
    except OSError:
        return None
    for suffix in suffixes:
        if path.stem + suffix in names:
            return f"did you mean {path.stem + suffix!r}?"
    likely = [name for name in names if name.endswith(suffixes)]
    return suggestion(path.name, likely) or suggestion(path.name, names)


def unpacked(data: bytes, name: str, limits: Limits) -> bytes:
    """The bytes without their gzip wrapping, if they are within the limit."""
    subject = "the file"
    if data.startswith(b"\x1f\x8b") and len(data) <= limits.max_bytes:
        import gzip

        try:
            subject = "the unpacked file"
            data = _at_most(gzip.GzipFile(fileobj=io.BytesIO(data)), limits.max_bytes + 1)
        except (OSError, EOFError, zlib.error):
            raise GrovercError("this gzip file is damaged or cut short", Place(name)) from None
    if len(data) > limits.max_bytes:
        raise limits.refusal("max_bytes", subject, Place(name))
    return data


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Text by its byte-order mark; or else UTF-16 by its zero bytes, UTF-8, or Windows-1252."""
    for magic, what in _ARCHIVES.items():
        if data.startswith(magic):
            raise GrovercError(f"this is not a text file: it is {what}", Place(name))
    encoding = encoding or next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if encoding is None and head.count(0) * 4 > len(head):
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise GrovercError(f"unknown encoding {encoding!r}", Place(name)) from None
    except ValueError:
        if encoding is not None:
            raise GrovercError(f"this is not text in {encoding}", Place(name)) from None
        text = data.decode("cp1252", errors="replace")
        if not _CONTROL.search(text):
            _check_western(tidy(text), name)
    if _CONTROL.search(text):
        raise GrovercError("this is a binary file, not text", Place(name))
    return tidy(text)


def _check_western(text: str, name: str) -> None:
    """Refuse what reads as Windows-1252 only into nonsense: another code page, or a mix with UTF-8."""
    odd = re.search(
        r"\ufffd|[^\x00-\x7f]{4}|[ÂÃ][\xa0-\xbf]|â€|[^\W\d][\xa2-\xac\xaf\xb1\xb3\xb6\xb8\xb9\xbc-\xbe‰†‡ˆ˜][^\W\d]",
        text,
    )
    if odd is None:
        return
    begins = text.rfind("\n", 0, odd.start()) + 1
    line = text[begins : odd.end() + 100].partition("\n")[0]
    if re.match(r"\s*#|[c*]\s", line):
        # A comment's spelling does not matter, but what follows it may.
        rest = re.sub(r"(?m)^([ \t]*#|[c*][ \t]).*", "", text)
        if rest != text:
            _check_western(rest, name)
        return
    place = place_in_line(name, text.count("\n", 0, begins) + 1, line, odd.start() - begins, len(odd[0]))
    hint = "save the file as UTF-8; for a table, load(FILE, encoding='cp1251') names another encoding"
    raise GrovercError("this is neither UTF-8 nor Windows-1252 text", place, hint)


def unfenced(text: str) -> str:
    """Without a Markdown fence around it. The lines keep their numbers."""
    fenced = re.fullmatch(r"(\s*+)(`{3,}+|~{3,}+)[^\n]*+(\n.*)", text, re.DOTALL)
    return fenced[1] + fenced[3].rstrip().removesuffix(fenced[2]) if fenced else text


def tidy(text: str) -> str:
    """Unix line ends, and no byte-order mark or DOS end-of-file mark."""
    return (
        text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    )
