"""Cleans pasted input as the service does, redacts output, and converts base64."""

import base64
import codecs
import re
import unicodedata

# Unicode's White_Space. `str.isspace` would add four control characters.
_WHITE_SPACE = (
    "\t\n\v\f\r \x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u2028\u2029\u202f\u205f\u3000"
)
# Soft hyphens, zero-width characters, direction marks and the byte-order mark, which copying from a page leaves.
_INVISIBLE = "".join(
    map(chr, [0xAD, 0x61C, *range(0x200B, 0x2010), *range(0x202A, 0x202F), *range(0x2060, 0x206A), 0xFEFF])
)
_FULL_WIDTH_OFFSET = ord("！") - ord("!")
_BEARER = re.compile("bearer ", re.IGNORECASE | re.ASCII)
_QUOTES = ['""', "''", "``", "<>", "“”", "‘’", "„“", "«»", "「」"]
_SECRET = re.compile(r"(pk_live_|eyJ)[\w.-]{12,}|join_[a-z0-9-]+_[A-Za-z0-9]{16,}|whsec_[A-Za-z0-9+/=]{16,}")
_MAX_MESSAGE_LENGTH = 500


def decode_file(data: bytes) -> str | None:
    """None if it is not text. PowerShell's `>` writes UTF-16, and declares that with a byte-order mark."""
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        return None


def trim(text: str) -> str:
    """Drops white space and invisible characters from both ends."""
    return text.strip(_WHITE_SPACE + _INVISIBLE)


def unquote(text: str) -> str:
    """As `trim`, and drops the quotes that a `.env` file leaves around a value."""
    text = trim(text)
    while len(text) >= 2 and text[0] + text[-1] in _QUOTES:
        text = trim(text[1:-1])
    return text


def normalize(text: str) -> str:
    """As `unquote`, with no invisible characters, and ASCII for full-width forms and digits: `Ａ٣` gives `A3`."""
    return "".join(_ascii_form(character) for character in unquote(text) if character not in _INVISIBLE)


def _ascii_form(character: str) -> str:
    if "！" <= character <= "～":
        return chr(ord(character) - _FULL_WIDTH_OFFSET)
    if character == "\N{MINUS SIGN}":
        return "-"
    return str(unicodedata.decimal(character, character))


def clean_credential(text: str) -> str:
    """An API key or a token, normalized and with no `Bearer ` in front."""
    text = normalize(text)
    while prefix := _BEARER.match(text):
        text = unquote(text[prefix.end() :])
    return text


def sanitize(message: str) -> str:
    """A remote message that is safe to log: shortened, with no key, token, join code or terminal escape."""
    redacted = _SECRET.sub("(redacted)", message)[:_MAX_MESSAGE_LENGTH]
    return "".join(letter if letter.isprintable() else " " for letter in redacted)


def to_base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def to_base64url(data: bytes) -> str:
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def from_base64(text: str) -> bytes | None:
    """Either alphabet, with or without padding and line ends."""
    letters = "".join(text.split()).rstrip("=")
    try:
        return base64.b64decode(letters + "=" * (-len(letters) % 4), altchars=b"-_", validate=True)
    except ValueError:
        return None


def fixed_bytes(value: object, length: int) -> bytes | None:
    """Exactly `length` bytes, from hex or base64."""
    if not isinstance(value, str):
        return None
    text = normalize(value)
    if re.fullmatch(f"[0-9a-fA-F]{{{2 * length}}}", text):
        return bytes.fromhex(text)
    data = from_base64(text)
    return data if data is not None and len(data) == length else None


def read_passport_id(value: object) -> str | None:
    """The id as the service spells it, or None if it is not one."""
    return _read_id(value, "[0-9A-Fa-f]{64}")


def read_platform_id(value: object) -> str | None:
    """The id as the service spells it, or None if it is not one."""
    return _read_id(value, "[A-Za-z0-9-]{1,64}")


def _read_id(value: object, pattern: str) -> str | None:
    text = normalize(value) if isinstance(value, str) else ""
    return text.lower() if re.fullmatch(pattern, text) else None
