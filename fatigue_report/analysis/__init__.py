"""The mathematics: pure functions from a study to frozen results, with no files and no language.

Its folders stand in the order basis, lines, limits, accelerated, studies, judging; each uses only those before it.
The pipeline runs them on a series, and `comparison` sets the results of several series side by side.
"""
