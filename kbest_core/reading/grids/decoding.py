"""Bytes to text."""

import codecs
import re

from kbest_core.model.errors import InputError
from kbest_core.reading.messages import quoted
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.questions import Choice, QuestionError, setting
from kbest_core.reading.source import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "gbk", "cp932", "cp949", "big5", "cp850", "mac_roman")
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")
_STRAY = re.compile(r"[\udc80-\udcff]")
_CROWDED_STRAY = re.compile(r"[\udc80-\udcff][^\0-\x7f]|[^\0-\x7f][\udc80-\udcff]")
# What Western European text never holds: rare letters, signs inside words, long accented runs.
_NOT_WESTERN = re.compile(
    r"[ƒ†‡ˆ‹›˜¤¦¨¬¯¸ÐÞðþŸŠšŽž]|[A-Za-z][¹³²¼½¾£¥±¿§¢„”][a-z]|[a-z][À-ÖØ-Þ][a-z]"
    r"|[¡-ÿ]{3}"
)
_SAMPLE = 1 << 20


def decode(source: Source, options: ReadOptions) -> tuple[str, str]:
    """The file's text, and a note where its encoding had to be worked out."""
    data = source.data
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if data.startswith(codecs.BOM_UTF8):
        data = data[3:]
    encoding = marked or options.encoding or _wide_encoding(data)
    if encoding:
        return _checked(_decode_as(data, encoding, source.name), source), ""
    try:
        return _checked(data.decode(), source), ""
    except UnicodeDecodeError:
        _checked(data[:_SAMPLE].decode("latin-1"), source)
        return _legacy(data, source, options)


def _decode_as(data: bytes, encoding: str, name: str) -> str:
    try:
        text = data.decode(encoding)
        text.encode()  # some codecs let through halves of characters
    except UnicodeError:
        raise InputError(
            f"{name} is not valid {encoding} text. Save it again as CSV UTF-8, or name its "
            "encoding with --encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f'"{encoding}" is not an encoding. Give --encoding a name such as utf-8 or cp1252.'
        ) from None
    return text.removeprefix("\ufeff")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without its mark shows as a zero in every other byte."""
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _checked(text: str, source: Source) -> str:
    head = text[:4000]
    if head.startswith("%PDF") or len(_CONTROL.findall(head)) > 2 + len(head) / 100:
        kind = "a PDF" if head.startswith("%PDF") else "neither text nor a workbook"
        raise InputError(f"{source.name} is {kind}. Save the bids as CSV or XLSX.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)|MIME-Version:", head, re.IGNORECASE):
        raise InputError(
            f"{source.name} is a web page or XML, whatever its name says. Open it in a "
            "spreadsheet, and save it as XLSX or CSV."
        )
    return text.replace("\0", "").rstrip("\x1a")


def _legacy(data: bytes, source: Source, options: ReadOptions) -> tuple[str, str]:
    """Takes Windows-1252 where the result reads as Western text, and otherwise asks."""
    mixed = data.decode(errors="surrogateescape")
    strays = len(_STRAY.findall(mixed))
    valid = len(mixed) - strays - len(mixed.encode("ascii", "ignore"))
    try:
        if valid and not _CROWDED_STRAY.search(mixed):
            # UTF-8, with a few letters pasted in from an older program.
            text = _STRAY.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252"), mixed)
        else:
            text = data.decode("cp1252")
        if not _NOT_WESTERN.search(text[:_SAMPLE]):
            return _checked(text, source), "It is not UTF-8, and was read as Windows-1252."
    except UnicodeDecodeError:
        pass
    raise _which_encoding(data, source, options)


def _which_encoding(data: bytes, source: Source, options: ReadOptions) -> QuestionError:
    from charset_normalizer import from_bytes

    lines = data[:_SAMPLE].splitlines()
    number, line = next(((n, s) for n, s in enumerate(lines, 1) if not s.isascii()), (1, b""))
    likely = [match.encoding for match in from_bytes(data[:_SAMPLE])][:2]
    choices: dict[str, Choice] = {}
    for encoding in (*likely, *_CODE_PAGES):
        try:
            data.decode(encoding)
        except UnicodeError:
            continue
        shown = line.decode(encoding, "replace")
        start = next((i for i, letter in enumerate(shown) if not letter.isascii()), 0)
        label = f"{encoding}: {quoted(shown[max(0, start - 10) :], 40)}"
        choices.setdefault(shown, setting(options, "encoding", encoding, label))
    return QuestionError(
        f"{source.name} is not UTF-8 (see line {number}), and does not say what its encoding is. "
        "Which of these reads correctly? You can also save it again as CSV UTF-8.",
        choices.values(),
    )
