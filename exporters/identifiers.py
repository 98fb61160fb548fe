"""Identifiers that are the same on every run."""

import uuid

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "Kantava")


def stable_uuid(*parts: object) -> uuid.UUID:
    return uuid.uuid5(_NAMESPACE, ascii(parts))
