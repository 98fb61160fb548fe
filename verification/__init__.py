"""Forces to checks, by EN 1992 and EN 1993. Nothing here reads or writes a file."""
