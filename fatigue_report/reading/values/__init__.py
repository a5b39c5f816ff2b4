"""One value as a person types it: a number, a unit, an outcome, and the bounds on each.

It uses only `problems`, and knows no file.
"""
