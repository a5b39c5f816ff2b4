"""Adds today's wording of verdicts, headline values and outcomes to those by which `verify` knows them.

Run it after rewording one. Nothing is ever taken out: reports in the earlier wording must go on being checked.
"""

import json

from fatigue_report.verification.statements import lexicon

if __name__ == "__main__":
    text = json.dumps(lexicon.known(), ensure_ascii=False, indent=1)
    lexicon.RELEASED.write_text(text + "\n", encoding="utf-8", newline="\n")
