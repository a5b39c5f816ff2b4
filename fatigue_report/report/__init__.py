"""Results to pages: words, figures, formulas, HTML and PDF. Nothing here computes a statistic.

It may use `analysis`, `study` and `language`.
"""
