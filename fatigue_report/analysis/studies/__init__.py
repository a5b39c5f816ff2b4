"""The papers' studies of method: conjugate lines, conversions, predictions. No verdict rests on them.

It may use `basis`, `lines`, `limits` and `accelerated`.
"""
