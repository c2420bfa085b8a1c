"""Text in any encoding, with any line ends, to UTF-8 with newlines."""

import codecs
import re

from cascinfer.errors import InputError

# UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "mac_roman"]
_EAST_ASIAN = {
    "cp949": ("euc_kr", "가-힣"),
    "gb18030": ("gb2312", "一-鿿"),
    "cp932": ("cp932", "ぁ-ヿ一-鿿"),
    "big5": ("big5", "一-鿿"),
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# What other code pages look like when taken for Western European.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[a-z][À-ÞŠŒŽŸ]|[^\x00-\x7fÀ-ÿŠŒŽšœžŸ‘’“”–—…€£°«»µ\xa0]")
_FENCE = re.compile(rb"^```\w* *$", re.MULTILINE)


def utf8_text(data: bytes, encoding: str | None, notices: list[str]) -> bytes:
    """Return the text as UTF-8 bytes, which the fast parsers take without another copy."""
    text = _recode(data, encoding, notices)
    while text.startswith(codecs.BOM_UTF8):
        text = text[len(codecs.BOM_UTF8) :]
    if b"\r" in text:
        text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    text = text.rstrip(b"\x1a\0")
    if (position := text.find(b"\0")) >= 0:
        raise InputError(
            f"Line {line_at(text, position):,} holds a NUL byte: this is not a text file, or it is damaged."
        )
    if re.match(rb"\s*```", text):
        text = _FENCE.sub(b"", text)
    if not re.search(rb"\S", text):
        raise InputError("The file is empty.")
    return text


def line_at(text: bytes, position: int) -> int:
    return text.count(b"\n", 0, position) + 1


def _recode(data: bytes, encoding: str | None, notices: list[str]) -> bytes:
    if wide := _wide_encoding(data):
        return _decode(data, wide)
    # Other encodings almost never form valid UTF-8, so one option can serve a UTF-8 file and a legacy one.
    if _is_utf8(data):
        return data
    if not encoding and (declared := _DECLARED.match(data)) and declared[1].lower() != b"utf-8":
        encoding = declared[1].decode()
    return _decode(data, encoding) if encoding else _guess(data, notices)


def _wide_encoding(data: bytes) -> str | None:
    if marked := next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None):
        return marked
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def _decode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except (LookupError, TypeError):
        raise InputError(
            f"There is no encoding {encoding!r}. Try utf-8, cp1252, cp1251, gb18030 or cp932.", option="encoding"
        ) from None
    except UnicodeError as error:
        line = line_at(data, getattr(error, "start", 0))
        raise InputError(
            f"Line {line:,} is not valid {encoding}. The file is damaged or in another encoding.", option="encoding"
        ) from None


def _guess(data: bytes, notices: list[str]) -> bytes:
    text = data.decode(errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    first = _STRAY_BYTE.search(text)
    line = text.count("\n", 0, first.start() if first else 0)
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays:
        encoding = "UTF-8 mixed with cp1252"
        text = _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    else:
        encoding = _likeliest_code_page(data)
        text = data.decode(encoding, "replace")
    example = text.split("\n", line + 1)[line].strip()[:60]
    notices.append(
        f"The file is not UTF-8 and was read as {encoding}: line {line + 1:,} reads {example!r}. "
        "If that looks wrong, set the encoding."
    )
    return text.encode()


def _likeliest_code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:2_000])
    if b"\0" in sample:
        raise InputError("This is not a text file, nor a workbook or a packed file that can be read.")
    if not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=[*_CODE_PAGES, *_EAST_ASIAN]).best()
    if best and best.encoding not in _EAST_ASIAN:
        return best.encoding
    # A few names are too little for it to tell these apart. Each is tried for the characters of everyday text.
    for encoding, (strict, everyday) in _EAST_ASIAN.items():
        if re.fullmatch(f"[\\x00-\\x7f\u00b7\u3000-\u303f\uff01-\uff5e{everyday}]*", sample.decode(strict, "replace")):
            return encoding
    return best.encoding if best else "cp1252"
