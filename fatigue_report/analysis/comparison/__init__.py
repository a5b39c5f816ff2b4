"""Several series side by side: their common form, the tests of difference, and cautions.

It works on finished results, and may use every other folder of the analysis.
"""
