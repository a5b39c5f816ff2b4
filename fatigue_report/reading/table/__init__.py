"""A grid to specimens: where the table lies, which column is which, and what each row says.

It may use `values` and `sheets`, and knows a spec only by the keys that describe a table.
"""
