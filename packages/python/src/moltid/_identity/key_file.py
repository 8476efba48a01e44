"""Rotates the key in an identity file, so that no failure leaves the agent without a key that works.

The steps and the files are the `moltid` command's, so either can finish what the other began. The new key is written
to `<file>.next` before it is sent. Once the service has it, the old key is copied to `<file>.<hash>.old` and replaced.
"""

import json
import os
from pathlib import Path

from .. import _private_file
from .._text import decode_file, trim
from ..errors import IdentityError
from .identity import Identity

_OWN_FIELDS = {"private_key", "public_key", "passport_id"}
_OPTIONAL_FIELDS = {"key_changed", "for_recovery"}


class KeyFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._next = _private_file.sibling(path, "next")

    def current(self) -> Identity | None:
        return _load_if_possible(self.path)

    def pending(self) -> Identity | None:
        """The new key of a change that has not finished."""
        return _load_if_possible(self._next)

    def has_pending(self) -> bool:
        """Whether there is a `.next` file, even one that cannot be read."""
        return os.path.lexists(self._next)

    def begin(self, passport_id: str) -> Identity:
        """Puts a new key on disk. One from an earlier try is used again, since it may yet be accepted."""
        self._check_can_replace(passport_id)
        new = Identity.generate().with_passport_id(passport_id)
        text = json.dumps(json.loads(new.to_json()) | {"for_recovery": False})
        try:
            if not _private_file.create(self._next, text):
                return self._resume(passport_id)
            self._try_replacing()
        except OSError as error:
            self._remove_next(new)
            cause = _private_file.cause_of(error)
            raise IdentityError(
                f"nothing was changed, since {self.path} cannot be written ({cause}); name a file with save_to"
            ) from None
        return new

    def finish(self, new: Identity) -> None:
        """Makes `new` the file's key. The old one is kept, since another service may still know the passport by it."""
        if self.pending() != new and new in (self.current(), _load_if_possible(self._backup_path(new))):
            return  # Another process has finished this change, and may have made a later one.
        try:
            self._check_can_replace(new.passport_id)
            old = self.current()
            if old is not None and old != new:
                self._back_up(old)
            _private_file.replace(self.path, new.to_json())
            self._remove_next(new)
        except (OSError, IdentityError) as error:
            raise IdentityError(
                f"the new key works and is in {self._next}, but could not be moved to {self.path}: {error}"
            ) from None

    def set_aside(self, refused: Identity) -> None:
        """Stops using a pending key. It is kept, like every key."""
        try:
            self._back_up(refused)
            self._remove_next(refused)
        except OSError as error:
            raise IdentityError(f"the key in {self._next} was refused, and could not be set aside: {error}") from None

    def _check_can_replace(self, passport_id: str) -> None:
        """Refuses a file that is not our own identity file for this passport: it may be someone's SSH key."""
        if not os.path.lexists(self.path):
            return
        stored = self.current()
        if stored is None or stored.passport_id != passport_id or not self._has_only_own_fields():
            raise IdentityError(
                f"{self.path} is not this passport's identity file, so it is left as it is. "
                "Name a new file for the key with save_to"
            )

    def _has_only_own_fields(self) -> bool:
        try:
            fields = json.loads(trim(self._text()))
        except (OSError, ValueError):
            return False
        return isinstance(fields, dict) and fields.keys() - _OPTIONAL_FIELDS == _OWN_FIELDS

    def _text(self) -> str:
        return decode_file(_private_file.read(self.path)) or ""

    def _try_replacing(self) -> None:
        """Rewrites the file unchanged. Only that reveals a link to a read-only disk, or a bind-mounted file."""
        if os.path.lexists(self.path):
            _private_file.replace(self.path, self._text())

    def _resume(self, passport_id: str) -> Identity:
        earlier = self.pending()
        if earlier is None or earlier.passport_id != passport_id or not earlier.key_changed:
            raise IdentityError(f"{self._next} is not a new key of this passport; move it away")
        return earlier

    def _backup_path(self, old: Identity) -> Path:
        return _private_file.sibling(self.path, f"{old.key_hash[:8]}.old")

    def _back_up(self, old: Identity) -> None:
        backup = self._backup_path(old)
        is_new = _private_file.create(backup, old.to_json())
        if not is_new and _load_if_possible(backup) != old:
            raise IdentityError(f"{backup} holds something else; move it away")

    def _remove_next(self, expected: Identity) -> None:
        if self.pending() == expected:
            self._next.unlink(missing_ok=True)


def _load_if_possible(path: Path) -> Identity | None:
    try:
        return Identity.load(path) if _private_file.is_regular_file(path) else None
    except IdentityError:
        return None
