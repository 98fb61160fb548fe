"""The equations of EN 1993-1-5, by chapter. They know nothing of the frame."""
