"""Curves that are straight in their own coordinates: their fits and their bounds.

It may use `basis`.
"""
