"""`python -m kantava`, for where the scripts folder is not on the PATH."""

import sys

from kantava.cli import main

sys.exit(main())
