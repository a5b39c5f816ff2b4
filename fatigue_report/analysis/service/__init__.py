"""A curve in service: several stress ratios, a fixed slope with its detail category, and damage under a spectrum.

It uses the lines and the basis.
"""
