"""Tests under a rising load, and the endurance limit that they give.

It may use `basis`, `lines` and `limits`.
"""
