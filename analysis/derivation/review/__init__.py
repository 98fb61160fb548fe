"""The findings and the assumptions that the derivation reports."""
