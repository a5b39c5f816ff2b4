"""Loads in service: columns of plain numbers from a file, and the counting of a history into cycles.

It uses sheets, values and the headings of tables. Only `file_keys` is imported without NumPy.
"""
