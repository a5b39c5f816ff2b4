"""The endurance limit from tests at constant amplitude: limit models and staircases.

It may use `basis` and `lines`.
"""
