"""Which members are joined, and where: from their solids to nodes and bars."""
