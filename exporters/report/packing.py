"""The report's data as one block of text, which assets/data.js unpacks."""

import base64
import json
import struct
import zlib
from collections.abc import Hashable
from typing import Any, Generic, TypeVar

import numpy as np

COMPRESSION = 4
"""zlib's level: size against run time."""

Key = TypeVar("Key", bound=Hashable)


class Pool(Generic[Key]):
    """Numbers things in the order they come, so that each is stored once."""

    def __init__(self) -> None:
        self.numbers: dict[Key, int] = {}

    def __call__(self, key: Key) -> int:
        return self.numbers.setdefault(key, len(self.numbers))


def packed(data: dict[str, Any]) -> str:
    """Deflates the length of the JSON, the JSON, and the bytes of the arrays that it points to."""
    blob = bytearray()

    def reference(array: Any) -> dict[str, Any]:
        start = len(blob)
        blob.extend(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).tobytes())
        return {"typed": array.dtype.name, "start": start, "end": len(blob)}

    text = json.dumps(data, default=reference, separators=(",", ":"), allow_nan=False).encode()
    return base64.b64encode(zlib.compress(struct.pack("<I", len(text)) + text + blob, COMPRESSION)).decode()
