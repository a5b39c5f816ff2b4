"""A rendered document as a Word file: its markup and CSS become `blocks`, which python-docx writes.

It may use the document, `figures` and the rest of `formats`. It has no templates of its own, and of the built-in ones
knows only which classes make which of Word's styles.
"""
