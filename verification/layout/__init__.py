"""How the bars of a frame meet, continue and hold one another: what spans and restraints are read from."""

from verification.layout.chains import Chain
from verification.layout.holds import Layout, read_layout

__all__ = ["Chain", "Layout", "read_layout"]
