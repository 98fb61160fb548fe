"""The equations, by standard and clause. Each is a function of its symbols, and searches for nothing."""
