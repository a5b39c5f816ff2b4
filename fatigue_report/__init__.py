"""Fatigue test data to Ukrainian and English test reports."""
