"""One module for each command, with a function `run` from its arguments to the exit code."""
