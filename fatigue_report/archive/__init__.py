"""A folder of issued reports: its records, their manifests and its index.

It may use `verification`, `building` and all that they use.
"""
