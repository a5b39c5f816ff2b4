"""The workbench's preview after an edit to a particular, beside a cold build of the same HTML."""

import re
import shutil
import statistics
import subprocess
import time
import urllib.parse
import urllib.request
from html import unescape

from benchmarks.processes import INPUTS, OURS

TARGET = 1 / 6
SPEC = "simulated-final.toml"
_FIELDS = ("report-customer", "series-1-item-heat", "conditions-machine", "laboratory-address", "series-1-material")


def _timed(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


class _Tab:
    """Sends what the page's script sends: the field, then a request for the page, then one for the preview."""

    def __init__(self, address):
        self._base, self._opener = address, urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self._page = self._ask("particulars")

    def _ask(self, step, form=None):
        data = form and urllib.parse.urlencode(form).encode()
        origin = {"Origin": self._base.rsplit("/", 2)[0]}
        with self._opener.open(urllib.request.Request(f"{self._base}{step}/{SPEC}", data, origin)) as response:
            return response.read().decode()

    def edit(self, field, text):
        change, seen = re.search(f'id="{field}".*?value="(.*?)".*?value="(.*?)"', self._page, re.DOTALL).groups()
        self._ask("change", {"change": unescape(change), "seen": seen, "box0": text})
        self._page = self._ask("particulars")
        if text not in self._ask("preview"):
            raise RuntimeError(f"the preview does not show the new {field}")


def times(folder):
    """Median seconds from the edit to the new preview, and of the build, taken turn about."""
    folder = shutil.copytree(INPUTS, folder / "preview")
    build = [OURS, "build", folder / SPEC, "--lang", "en", "--format", "html", "-o"]
    command = [OURS, "open", folder, "--no-browser", "--messages", "en"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            tab = _Tab(server.stdout.readline().strip())
            tab.edit(_FIELDS[0], "First view")
            rounds = [
                (_timed(tab.edit, field, f"Edit {number}"), _timed(subprocess.check_output, [*build, folder / field]))
                for number, field in enumerate(_FIELDS)
            ]
        finally:
            server.terminate()
    return [statistics.median(column) for column in zip(*rounds, strict=True)]
