"""Reads an Ed25519 seed from PEM, DER, OpenSSH or a JWK. An error names the format, and never quotes the key."""

import json
import re
from typing import Any

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from .._text import fixed_bytes, from_base64, to_base64

_BEGIN = "-----BEGIN"
_DER_SEQUENCE = b"\x30"
_REFUSED_STARTS = {
    ("ssh-", "ecdsa-", "---- BEGIN SSH2 PUBLIC"): "an SSH public key; the private key is the file without .pub",
    ("PuTTY-User-Key-File",): "a PuTTY key; export it from PuTTYgen in OpenSSH format",
    ("pk_live_",): "a platform's API key, not an agent's private key",
}
_REFUSED_LABELS = {
    "ENCRYPTED": "a PEM key with a passphrase; `openssl pkey` writes a copy with none",
    "RSAPRIVATE": "an RSA key, not Ed25519",
    "ECPRIVATE": "an ECDSA key, not Ed25519",
    "CERTIFICATE": "a certificate, not a private key",
    "PGP": "a PGP key, not a plain Ed25519 key",
    "PUBLIC": "a public key, not a private key",
}
# RFC 5958's version 2 adds the public key after the seed. Rust's crates write it, and `cryptography` may refuse it.
_PKCS8_WITH_PUBLIC_KEY = re.compile(
    rb"\x30.\x02\x01\x01\x30\x05\x06\x03\x2b\x65\x70\x04\x22\x04\x20(.{32})(?:\x81|\xa1\x23\x03)\x21\x00(.{32})",
    re.DOTALL,
)


class KeyFormatError(Exception):
    """Says what was found in place of a key."""


def public_bytes(seed: bytes) -> bytes:
    return Ed25519PrivateKey.from_private_bytes(seed).public_key().public_bytes_raw()


def seed_from_text(text: str) -> bytes:
    """Any form but a JSON object."""
    if _BEGIN in text:
        return _seed_from_pem(text)
    for starts, form in _REFUSED_STARTS.items():
        if text.startswith(starts):
            raise KeyFormatError(f"it is {form}")
    if _is_json_array(text):
        raise KeyFormatError("it is a JSON array, and a key file is one object")
    if fixed_bytes(text.removeprefix("0x"), 32):
        raise KeyFormatError(
            'it is 32 bare bytes, which could be a public key or an id. Write a seed as {"private_key": "<hex>"}'
        )
    # libsodium and Go keep the seed and the public key together.
    pair = fixed_bytes(text, 64)
    if pair and public_bytes(pair[:32]) == pair[32:]:
        return pair[:32]
    data = from_base64(text) or b""
    if data.startswith(_BEGIN.encode()):
        return _seed_from_pem(data.decode(errors="replace"))
    if data.startswith(_DER_SEQUENCE) and len(data) > 40:
        return seed_from_der(data)
    raise KeyFormatError("it is neither PEM nor JSON")


def seed_from_der(der: bytes) -> bytes:
    pair = _PKCS8_WITH_PUBLIC_KEY.fullmatch(der)
    if pair and public_bytes(pair[1]) == pair[2]:
        return pair[1]
    try:
        return _seed_of(serialization.load_der_private_key(der, password=None))
    except (ValueError, TypeError, UnsupportedAlgorithm):
        raise KeyFormatError("it is a PKCS#8 key that is damaged or has a passphrase, or other DER") from None


def seed_from_jwk(document: dict[str, Any]) -> bytes:
    """A JWK, or a key set that has one key."""
    keys = document.get("keys", [document])
    if not isinstance(keys, list) or len(keys) != 1 or not isinstance(keys[0], dict):
        raise KeyFormatError("it is a JWK set, and must hold exactly one key")
    jwk = keys[0]
    if jwk.get("kty") != "OKP" or jwk.get("crv") != "Ed25519":
        raise KeyFormatError("it is a JWK of another kind; kty must be OKP and crv Ed25519")
    if jwk.get("d") is None:
        raise KeyFormatError("it is a public JWK: it has no d")
    seed = fixed_bytes(jwk["d"], 32)
    if seed is None:
        raise KeyFormatError("it is a JWK whose d is not 32 bytes")
    if jwk.get("x") is not None and fixed_bytes(jwk["x"], 32) != public_bytes(seed):
        raise KeyFormatError("it is a JWK whose x does not belong to its d")
    return seed


def _is_json_array(text: str) -> bool:
    try:
        return isinstance(json.loads(text), list)
    except (ValueError, RecursionError):
        return False


def _seed_from_pem(text: str) -> bytes:
    """Takes the first private key among the blocks, whatever surrounds them and whatever became of the line ends."""
    plain = re.sub(r"\\[rn]|>", " ", text)
    blocks = re.findall(f"{_BEGIN}([^-]*)-----([^-]*)", plain)
    if not blocks:
        raise KeyFormatError("it is PEM that is cut short")
    spaced_label, body = next((block for block in blocks if "PRIVATE" in block[0]), blocks[0])
    label = "".join(spaced_label.split())
    data = from_base64(body) or b""
    if label in ("PRIVATEKEY", "ED25519PRIVATEKEY"):
        return seed_from_der(data)
    if label == "OPENSSHPRIVATEKEY":
        return _seed_from_openssh(data)
    forms = (form for word, form in _REFUSED_LABELS.items() if word in label)
    raise KeyFormatError(f"it is {next(forms, 'PEM that holds no Ed25519 PRIVATE KEY')}")


def _seed_from_openssh(data: bytes) -> bytes:
    pem = f"{_BEGIN} OPENSSH PRIVATE KEY-----\n{to_base64(data)}\n-----END OPENSSH PRIVATE KEY-----\n"
    try:
        return _seed_of(serialization.load_ssh_private_key(pem.encode(), password=None))
    except (ValueError, TypeError, UnsupportedAlgorithm):
        raise KeyFormatError(
            "it is an OpenSSH key that is damaged or has a passphrase; `ssh-keygen -p` on a copy removes one"
        ) from None


def _seed_of(key: object) -> bytes:
    if not isinstance(key, Ed25519PrivateKey):
        raise KeyFormatError(f"it is a key of another kind ({type(key).__name__}), not Ed25519")
    return key.private_bytes_raw()
