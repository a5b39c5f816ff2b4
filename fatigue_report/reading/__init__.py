"""Files to a Study: the spec, tables, numbers, units and outcomes."""

import csv
import hashlib
import tomllib
from pathlib import Path
from typing import Any

from fatigue_report.study import SourceFile, Study


def _read(path: Path, name: str, sources: list[SourceFile]) -> str:
    data = path.read_bytes()
    sources.append(SourceFile(name=name, sha256=hashlib.sha256(data).hexdigest(), size=len(data), path=str(path)))
    return data.decode("utf-8-sig")


def load(
    path: str | Path,
    *,
    endurance_limit: float | str | None = None,
    material: str | None = None,
    test_base: float | str | None = None,
    sheet: str | None = None,
) -> Study:
    """Reads a spec, or a bare table of specimens."""
    path = Path(path)
    sources: list[SourceFile] = []
    bare = {"endurance_limit": endurance_limit, "material": material, "test_base": test_base}
    spec: dict[str, Any] = {"series": [{"id": path.stem, "specimens": path.name, **bare}]}
    if path.suffix == ".toml":
        spec = tomllib.loads(_read(path, path.name, sources))
    for series in spec["series"]:
        for key in ("specimens", "staircase"):
            if isinstance(name := series.get(key), str):
                rows = csv.DictReader(_read(path.parent / name, name, sources).splitlines())
                series[key] = [{"id": str(n), **{k: v for k, v in row.items() if v}} for n, row in enumerate(rows, 1)]
        own = {key: series.pop(key) for key in ("model", "method") if key in series}
        series["options"] = spec.get("analysis", {}) | own
        series["conditions"] = spec.get("conditions", {}) | series.get("conditions", {})
        series["curves"] = series.pop("curve", [])
        series["ramps"] = series.pop("ramp", [])
        for ramp in series["ramps"]:
            ramp["rate"] = float(ramp["rate"].removesuffix("Pa/cycle")) / 1e6
            if not isinstance(ramp.setdefault("fracture_stress", []), list):
                ramp["fracture_stress"] = [ramp["fracture_stress"]]
    parts = {key: spec[key] for key in ("report", "laboratory", "series") if key in spec}
    return Study(stem=path.stem, sources=tuple(sources), **parts)
