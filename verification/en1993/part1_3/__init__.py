"""Cold-formed members, EN 1993-1-3:2006."""
