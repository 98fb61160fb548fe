"""What each bar does in the structure: column, beam, brace and so on."""
