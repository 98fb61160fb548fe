"""What a solid is, from its geometry alone: its axes, its sections along them, or its planes."""
