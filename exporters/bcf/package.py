"""Opening a zip file from elsewhere, within limits and without trusting its XML."""

import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from analysis.model.notes import InputError
from exporters.xml_tree import Node

MOST_ENTRIES, MOST_BYTES, MOST_XML_BYTES = 50_000, 500_000_000, 20_000_000
"""Far beyond any real list of issues, and short of exhausting the memory."""

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)


@dataclass(frozen=True, eq=False)
class Package:
    """The unpacked entries, by their names in lower case."""

    path: Path
    entries: dict[str, bytes]

    def get(self, name: str) -> bytes | None:
        return self.entries.get(_normal(name))

    def xml(self, name: str) -> Node | None:
        """The entry's root, without namespaces; None if there is no such entry."""
        content = self.get(name)
        if content is None:
            return None
        if len(content) > MOST_XML_BYTES:
            raise self.error(f"{name} is larger than {MOST_XML_BYTES // 10**6} MB")
        parser = etree.XMLParser(
            resolve_entities=False, no_network=True, remove_blank_text=True, remove_comments=True, remove_pis=True
        )
        try:
            root = etree.fromstring(content, parser)
            if root.getroottree().docinfo.internalDTD is not None:
                raise self.error(f"{name} has a document type declaration, which BCF never needs")
            for node in root.iter("*"):
                node.tag = etree.QName(node).localname
        except (etree.XMLSyntaxError, ValueError) as error:
            raise self.error(f"{name} is not well-formed XML ({error})") from error
        etree.cleanup_namespaces(root)
        return root

    def error(self, problem: str) -> InputError:
        return _error(self.path, problem)


def open_package(path: Path) -> Package:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Give the path of the previous BCF file, or leave it out.")
    try:
        with zipfile.ZipFile(path) as archive:
            entries = archive.infolist()
            if len(entries) > MOST_ENTRIES or sum(entry.file_size for entry in entries) > MOST_BYTES:
                raise _error(path, f"it unpacks to more than {MOST_ENTRIES:,} files or {MOST_BYTES // 10**6} MB")
            return Package(path, {_normal(entry.filename): _unpacked(archive, entry) for entry in entries})
    except _DAMAGE as error:
        raise _error(path, f"it is not a readable zip file ({error})") from error


def _unpacked(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """Never more than the size that the entry declares, whatever its stream holds."""
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile(f"{entry.filename} is neither stored nor deflated")
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)


def _normal(name: str) -> str:
    return name.replace("\\", "/").lower()


def _error(path: Path, problem: str) -> InputError:
    return InputError(f"{path}: {problem}. Export the issues again as BCF 2.1 or 3.0.")
