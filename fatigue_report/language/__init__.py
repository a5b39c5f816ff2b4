"""Words and numbers in Ukrainian and English.

It may use only `resources`.
"""
