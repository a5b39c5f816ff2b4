"""What the pages of a test report show, chosen from the results by subject. Nothing here estimates anything.

`limit` and `witnesses` need only the results; the others may use `report.view` too.
"""
