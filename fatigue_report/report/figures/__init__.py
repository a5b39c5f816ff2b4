"""Lays a chart out and draws it, as SVG or PNG.

It may use `charts` and the words of an edition.
"""
