"""The frame as a graph: what meets what, what continues what, and of which family a member is. It knows no forces."""
