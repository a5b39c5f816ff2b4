"""`analyze`: the results as JSON on standard output."""

import sys

from fatigue_report.commands import console, options


def run(
    path: options.Input,
    endurance_limit: options.EnduranceLimit = None,
    material: options.Material = None,
    test_base: options.TestBase = None,
    sheet: options.Sheet = None,
    split_by: options.SplitBy = None,
    select: options.Select = None,
    keys: options.Keys = None,
) -> None:
    from fatigue_report.analysis.results import analyze_study
    from fatigue_report.reading import load

    chosen = options.choices(split_by, select, keys)
    study = load(path, endurance_limit=endurance_limit, material=material, test_base=test_base, sheet=sheet, **chosen)
    told = set()
    for series in study.series:
        for one in (one for one in series.assumptions if one.affects_numbers or one.warning):
            key = one.message_key
            sentence = console.word(key, load_unit=series.unit, **one.values)
            # A note on a whole table stands with each of its series.
            if one.warning or sentence not in told:
                told.add(sentence)
                console.tell(f"{series.id}: {sentence}")
    # JSON is UTF-8 whatever the console's encoding.
    sys.stdout.buffer.write(analyze_study(study).to_json().encode())
    sys.stdout.flush()
