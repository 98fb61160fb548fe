"""What the frame stands on, what its slabs and walls bear on, and the floors that tie it together."""
