"""`python -m fatigue_report`, for where the command is not on the PATH."""

from fatigue_report.cli import run

if __name__ == "__main__":
    run()
