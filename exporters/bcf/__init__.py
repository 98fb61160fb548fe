"""Issues in the BIM Collaboration Format, 2.1 and 3.0."""

from collections.abc import Sequence
from datetime import UTC, datetime

from exporters.bcf.issues import current_archive
from exporters.bcf.merge import merged
from exporters.bcf.read import read_bcf
from exporters.bcf.topic import Archive, Version
from exporters.bcf.write import archive_bytes
from ifc_io.source import SourceFile
from verification.study import Study

__all__ = ["Archive", "Version", "bcf_bytes", "read_bcf"]


def bcf_bytes(
    study: Study,
    files: Sequence[SourceFile],
    *,
    version: Version = "2.1",
    previous: Archive | None = None,
    now: datetime | None = None,
) -> bytes:
    """One topic for each cause, carried on from the `previous` archive. What is new or changed is dated `now`."""
    date = (now or datetime.now(UTC)).isoformat(timespec="seconds")
    archive = current_archive(study, files, date)
    return archive_bytes(merged(archive, previous, date) if previous else archive, version)
