"""The basic components of EN 1993-1-8 table 6.1, with bolts and welds."""
