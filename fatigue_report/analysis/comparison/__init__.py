"""Several series side by side: one form for all, tests of difference, and an audit of what was published."""
