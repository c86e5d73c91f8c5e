"""Which encoding a user's text file is in."""

import codecs
import re

_OTHER_SCRIPTS = ["gb18030", "cp1251", "cp932", "cp949", "big5"]
_NOT_WESTERN = re.compile(r"[^\0-~]{3}|[^\0-~\w][^\0-~]|[^\0-~][^\0-~\w]")


def unicode_encoding(raw: bytes) -> str:
    """By its byte-order mark or its zero bytes; UTF-8 if it has neither."""
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in raw[:2]:
        return "utf-16-be" if raw[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def decoded(raw: bytes) -> tuple[str, str | None]:
    """The text, and the old code page that had to be guessed, if one had."""
    try:
        return raw.decode(encoding := unicode_encoding(raw)), None
    except UnicodeDecodeError:
        # Much valid UTF-8 beside a stray byte is damage, not another encoding.
        lenient = raw.decode("utf-8", errors="replace")
        valid = len(re.findall(r"[^\0-~\ufffd]", lenient))
        if encoding != "utf-8-sig" or valid > lenient.count("\ufffd"):
            raise
    text = raw.decode("cp1252", errors="replace")
    if _NOT_WESTERN.search(text):
        from charset_normalizer import from_bytes

        if best := from_bytes(raw, cp_isolation=_OTHER_SCRIPTS).best():
            return str(best), best.encoding
    return text, "Windows-1252"
