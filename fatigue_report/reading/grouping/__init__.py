"""A whole table to its series: the rows that are selected, the unlike tests kept apart, and what must be said of it.

It may use `specimens` and what that uses.
"""
