"""What each row of a located table says: its stress, its life and its outcome, and whether they can be a fatigue test.

It may use `table` and what that uses.
"""
