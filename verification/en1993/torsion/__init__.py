"""The torsion of open sections: what holds their twist, what loads it, and how they carry it."""
