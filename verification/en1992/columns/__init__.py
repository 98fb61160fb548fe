"""Members in compression: effective lengths, second-order moments and the check of their sections."""
