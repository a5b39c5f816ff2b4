"""A finished report on its own: opening it, verifying it, extracting its data and signing it.

It may use `reading`, `analysis` and `report`, and knows nothing of an archive.
"""
