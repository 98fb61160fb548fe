"""Results to files, one module for each format."""
