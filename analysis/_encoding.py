"""Which Unicode encoding a user's text file is in."""

import codecs


def unicode_encoding(raw: bytes) -> str:
    """By its byte-order mark or its zero bytes; UTF-8 if it has neither."""
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in raw[:2]:
        return "utf-16-be" if raw[0] == 0 else "utf-16-le"
    return "utf-8-sig"
