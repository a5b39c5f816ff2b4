"""What each figure shows, as data in the units of the results.

It may use the results, and knows nothing of a page or of drawing.
"""
