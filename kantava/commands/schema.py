"""`kantava schema`."""

import json
from argparse import Namespace

from kantava.exits import Exit
from kantava.project.file import Project
from verification.results import Results


def run(arguments: Namespace) -> Exit:
    schema = (Project if arguments.of == "project" else Results).model_json_schema()
    print(json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}, indent=2))
    return Exit.PASS
