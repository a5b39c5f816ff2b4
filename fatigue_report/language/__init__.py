"""Words and numbers in Ukrainian and English."""
