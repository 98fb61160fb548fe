"""Wind actions, EN 1991-1-4."""
