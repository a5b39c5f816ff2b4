"""Finds an installed Edge, Chrome or Chromium, and has it print a page with no network and a profile of its own."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from fatigue_report.errors import OperationError, Place, Problem

SETTING = "FATIGUE_REPORT_BROWSER"
_ON_WINDOWS = (
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
)
_ON_MACOS = ("Google Chrome", "Microsoft Edge", "Chromium")
_ON_THE_PATH = ("google-chrome", "microsoft-edge", "chromium", "chromium-browser")
_FLAGS = (
    "--headless",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
    "--font-render-hinting=none",
    "--disable-gpu",
    "--no-first-run",
    "--disable-extensions",
    "--use-mock-keychain",
    "--password-store=basic",
    # No name or address resolves, and no proxy resolves it instead.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
# Stated here too, since a user's base.html may have left it out: no script, no frame, no file.
_POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"
_PROLOGUE = f'<!DOCTYPE html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
_LEAST_SECONDS, _SECONDS_PER_MEGABYTE = 120, 30


def _places() -> Iterator[Path]:
    if sys.platform == "win32":
        roots = filter(None, map(os.environ.get, ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA")))
        yield from (Path(root, name) for root in roots for name in _ON_WINDOWS)
        return
    folders = (Path("/Applications"), Path.home() / "Applications") if sys.platform == "darwin" else ()
    yield from (folder / f"{name}.app/Contents/MacOS/{name}" for folder in folders for name in _ON_MACOS)
    yield from map(Path, filter(None, map(shutil.which, _ON_THE_PATH)))


def find() -> Path | None:
    """The setting names another browser, or with `none` forbids any."""
    if chosen := os.environ.get(SETTING):
        return None if chosen.lower() == "none" else Path(shutil.which(chosen) or chosen)
    return next(filter(Path.is_file, _places()), None)


def print_page(browser: Path, html: str) -> bytes:
    def failure(code: str, **values: object) -> OperationError:
        return OperationError(Problem(code, Place(str(browser)), values))

    seconds = _LEAST_SECONDS + _SECONDS_PER_MEGABYTE * len(html) // 10**6
    # Chromium's own sandbox cannot start under root.
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(prefix="fatigue-report-", ignore_cleanup_errors=True) as name:
        page, pdf, profile = (Path(name, file) for file in ("page.html", "page.pdf", "profile"))
        command = [
            str(browser),
            *_FLAGS,
            *as_root,
            f"--user-data-dir={profile}",
            f"--print-to-pdf={pdf}",
            page.as_uri(),
        ]
        nothing = subprocess.DEVNULL
        try:
            page.write_bytes((_PROLOGUE + html).encode())
            done = subprocess.run(command, stdin=nothing, stdout=nothing, stderr=nothing, timeout=seconds, check=False)
            content = pdf.read_bytes() if pdf.exists() else b""
        except subprocess.TimeoutExpired:
            raise failure("output.browser_slow", seconds=seconds) from None
        except OSError as error:
            raise failure("output.browser_not_started", reason=error.strerror) from error
    if not content.rstrip().endswith(b"%%EOF"):
        raise failure("output.browser_failed", status=done.returncode)
    return content
