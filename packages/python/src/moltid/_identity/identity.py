"""An agent's key."""

import hashlib
import json
import secrets
from collections.abc import Mapping
from typing import Any

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from .. import _private_file
from .._checks import checked_passport_id
from .._settings import FilePath, file_path
from .._text import decode_file, fixed_bytes, read_passport_id, to_base64, to_base64url, unquote
from ..errors import IdentityError
from .key_formats import KeyFormatError, seed_from_der, seed_from_jwk, seed_from_text


class Identity:
    """An Ed25519 key, and the passport that it is the working key of. Whoever holds it is the agent."""

    def __init__(self, seed: bytes, passport_id: str | None = None) -> None:
        """`passport_id` is for a passport whose key has changed. Otherwise the key implies it."""
        if not isinstance(seed, bytes) or len(seed) != 32:
            raise ValueError("seed must be 32 bytes")
        self._key = Ed25519PrivateKey.from_private_bytes(seed)
        self._public_bytes = self._key.public_key().public_bytes_raw()
        self._passport_id = self.key_hash if passport_id is None else checked_passport_id("passport_id", passport_id)

    @staticmethod
    def generate() -> "Identity":
        """A new random key. It is not saved anywhere."""
        return Identity(secrets.token_bytes(32))

    @staticmethod
    def parse(text: str) -> "Identity":
        """The text of an identity file, or an Ed25519 key with no passphrase: PKCS#8 PEM, OpenSSH or a JWK."""
        try:
            return identity_from_text(text)
        except KeyFormatError as cause:
            raise IdentityError(f"the text is not an Ed25519 key: {cause}") from None

    @staticmethod
    def load(path: FilePath) -> "Identity":
        """A file in one of the forms that `parse` takes, or in DER."""
        file = file_path("path", path)
        try:
            return _from_bytes(_private_file.read(file))
        except OSError as error:
            raise IdentityError(f"the identity file {file} cannot be read: {_private_file.cause_of(error)}") from None
        except KeyFormatError as cause:
            raise IdentityError(f"{file} is not an identity file, and was left as it is: {cause}") from None

    def save(self, path: FilePath) -> None:
        """Writes a new identity file with mode 0600. It never writes over a file."""
        file = file_path("path", path)
        try:
            is_new = _private_file.create(file, self.to_json())
        except OSError as error:
            raise IdentityError(f"{file} cannot be written: {_private_file.cause_of(error)}") from None
        if not is_new:
            raise IdentityError(f"{file} is there already, and was left as it is")

    def with_passport_id(self, passport_id: str) -> "Identity":
        """The same key, as the working key of a passport whose key has changed."""
        return Identity(self._key.private_bytes_raw(), passport_id)

    @property
    def passport_id(self) -> str:
        return self._passport_id

    @property
    def public_key(self) -> str:
        """In standard base64."""
        return to_base64(self._public_bytes)

    @property
    def key_hash(self) -> str:
        """The id of the passport that has, or would have, this as its first key."""
        return hashlib.sha256(self.public_key.encode()).hexdigest()

    @property
    def key_changed(self) -> bool:
        """Whether the passport's id is that of an earlier key."""
        return self.passport_id != self.key_hash

    @property
    def thumbprint(self) -> str:
        """RFC 7638's, which is the `keyid` of its signatures."""
        return to_base64url(hashlib.sha256(_canonical_json(self._public_jwk())).digest())

    def sign(self, text: str) -> str:
        """The signature of the text's UTF-8 bytes, in standard base64."""
        return to_base64(self._key.sign(text.encode()))

    def sign_jws(self, claims: Mapping[str, object]) -> str:
        """A compact JWS."""
        parts = [to_base64url(_canonical_json(part)) for part in ({"alg": "EdDSA"}, claims)]
        signing_input = ".".join(parts)
        return f"{signing_input}.{to_base64url(self._key.sign(signing_input.encode()))}"

    def to_json(self) -> str:
        """The text of an identity file. It holds the private key."""
        fields: dict[str, object] = {
            "private_key": self._key.private_bytes_raw().hex(),
            "public_key": self.public_key,
            "passport_id": self.passport_id,
        }
        if self.key_changed:
            fields["key_changed"] = True
        return json.dumps(fields, indent=2) + "\n"

    def to_pem(self) -> str:
        """The private key as PKCS#8, for stock OAuth and signing libraries."""
        encoding = serialization.Encoding.PEM
        return self._key.private_bytes(
            encoding, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        ).decode()

    def to_jwk(self) -> dict[str, str]:
        """The private key as a JWK, with its thumbprint as `kid`."""
        seed = to_base64url(self._key.private_bytes_raw())
        return self._public_jwk() | {"alg": "EdDSA", "kid": self.thumbprint, "d": seed}

    def _public_jwk(self) -> dict[str, str]:
        return {"kty": "OKP", "crv": "Ed25519", "x": to_base64url(self._public_bytes)}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Identity):
            return NotImplemented
        return self.public_key == other.public_key and self.passport_id == other.passport_id

    def __hash__(self) -> int:
        return hash(self.public_key)

    def __repr__(self) -> str:
        return f"<Identity {self.passport_id}>"


def identity_from_text(text: str) -> Identity:
    text = unquote(text)
    if not text:
        raise KeyFormatError("it is empty")
    if not text.startswith("{"):
        return Identity(seed_from_text(text))
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError):
        raise KeyFormatError("it is JSON that is damaged or cut short") from None
    if fields.get("private_key") is None and ("kty" in fields or "keys" in fields):
        return Identity(seed_from_jwk(fields))
    return _from_fields(fields)


def _from_bytes(data: bytes) -> Identity:
    text = decode_file(data)
    # Some keys in DER happen to be valid UTF-8.
    if data.startswith(b"\x30\x2e\x02") or (text is None and data.startswith(b"\x30")):
        return Identity(seed_from_der(data))
    if text is None:
        raise KeyFormatError("it is not text, and not a DER key")
    return identity_from_text(text)


def _from_fields(fields: dict[str, Any]) -> Identity:
    """Any 32 bytes are a seed, so damage shows only as a mismatch with `public_key` or `passport_id`."""
    seed = fixed_bytes(fields.get("private_key"), 32)
    if seed is None:
        raise KeyFormatError("private_key must be the 32-byte seed in hex")
    identity = Identity(seed)
    public_key = fields.get("public_key")
    if public_key is not None and fixed_bytes(public_key, 32) != fixed_bytes(identity.public_key, 32):
        raise KeyFormatError("public_key does not belong to private_key")
    passport_id = read_passport_id(fields.get("passport_id"))
    if fields.get("key_changed") is True:
        if public_key is None or passport_id is None:
            raise KeyFormatError("key_changed needs public_key, and a passport_id of 64 hex characters")
        return identity.with_passport_id(passport_id)
    if fields.get("passport_id") is not None and passport_id != identity.passport_id:
        raise KeyFormatError("passport_id does not belong to private_key")
    return identity


def _canonical_json(fields: Mapping[str, object]) -> bytes:
    return json.dumps(dict(fields), separators=(",", ":"), sort_keys=True, ensure_ascii=False).encode()
