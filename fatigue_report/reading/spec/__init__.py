"""The TOML spec: its keys, their validation, the series that they describe, and a study written back as one.

It may use `values`, `sheets` and `table`.
"""
