"""A file's bytes to grids of cells, from text or from a workbook.

It may use `values`, and knows nothing of what the cells mean.
"""
