"""From fits to conclusions: the headline curve, its design values, the findings that limit it, and verdicts.

It may use every folder of methods, but not the pipeline or the comparison.
"""
