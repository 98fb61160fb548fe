"""Checks the load-bearing frame of an IFC model by the Eurocodes."""
