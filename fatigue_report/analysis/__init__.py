"""The mathematics: pure functions from a study to frozen results, one method a module."""
