"""Models whose curve bends in logarithmic coordinates and whose scatter of life changes along it.

It may use `basis`, `lines` and `limits`.
"""
