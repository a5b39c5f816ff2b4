"""Where a table lies in a grid, which column is which, and which rows stand for specimens.

It may use `values` and `sheets`, and knows a spec only by the keys that describe a table.
"""
