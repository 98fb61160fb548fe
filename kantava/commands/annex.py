"""`kantava annex`."""

import sys
from argparse import Namespace

from kantava.annex import annex_text
from kantava.exits import Exit


def run(arguments: Namespace) -> Exit:
    sys.stdout.buffer.write(annex_text(arguments.name).encode())
    return Exit.PASS
