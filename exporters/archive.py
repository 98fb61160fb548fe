"""Zip files whose bytes depend on their contents alone."""

import io
import zipfile
from collections.abc import Mapping

# The earliest date that a zip file can hold, and Unix's usual rights whatever the system.
EPOCH = (1980, 1, 1, 0, 0, 0)
_UNIX = 3
_FILE_MODE = 0o100644 << 16
_FOLDER_MODE = 0o040755 << 16 | 0x10


def zipped(entries: Mapping[str, bytes]) -> bytes:
    """A name that ends in a slash is a folder."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in entries.items():
            info = zipfile.ZipInfo(name, EPOCH)
            info.create_system = _UNIX
            info.external_attr = _FOLDER_MODE if info.is_dir() else _FILE_MODE
            info.compress_type = zipfile.ZIP_STORED if name.endswith(("/", ".png")) else zipfile.ZIP_DEFLATED
            archive.writestr(info, content)
    return buffer.getvalue()
