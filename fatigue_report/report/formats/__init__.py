"""A rendered document to files, in the editions and formats that were asked for.

It may use the document and `figures`, and does not know what a report says.
"""
