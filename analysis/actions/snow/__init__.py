"""Snow loads, EN 1991-1-3."""
