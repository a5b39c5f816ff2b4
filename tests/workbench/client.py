"""Uses the workbench's pages as a browser would, but without one."""

import io
import re
import time
import tomllib

import jinja2
import tinyhtml5

from fatigue_report.workbench.folder import Folder
from fatigue_report.workbench.server import application
from fatigue_report.workbench.views.frame import Bench

KEY, ORIGIN = "the-key", "http://127.0.0.1:8765"

LOG = """No.;Stress amplitude, MPa;Cycles;Result
1;360;96400;failed
2;360;131000;failed
3;330;251700;failed
4;330;342900;failed
5;300;688000;failed
6;300;915300;failed
"""


class _Memory(dict):
    def set(self, key, value):
        self[key] = value


# Compiling the templates anew for each test would take longer than the tests.
_COMPILED = jinja2.MemcachedBytecodeCache(_Memory())


def text_of(element):
    return " ".join("".join(element.itertext()).split())


class Page:
    def __init__(self, client, response):
        self._client, self.status, self.html = client, response.status_code, response.text
        self.root = tinyhtml5.parse(self.html, namespace_html_elements=False)
        self.text = text_of(self.root.find("body"))

    def __getitem__(self, id):
        found = self.root.find(f".//*[@id='{id}']")
        assert found is not None, f"no #{id} in: {self.text[:1500]}"
        return found

    def submit(self, form, **typed):
        data = {}
        for box in form.iter("input"):
            if (
                box.get("name")
                and box.get("type") != "file"
                and (box.get("type") != "checkbox" or "checked" in box.attrib)
            ):
                data.setdefault(box.get("name"), []).append(box.get("value", ""))
        return self._client.post(form.get("action"), data | typed)

    def type(self, id, *boxes):
        return self.submit(self[id], box0=list(boxes))

    def forms(self, label, within="page"):
        forms = self[within].iter("form")
        return [form for form in forms if any(re.search(label, text_of(one)) for one in form.iter("button"))]

    def press(self, label, within="page", **typed):
        forms = self.forms(label, within)
        assert forms, f"no button {label!r} in: {text_of(self[within])[:1500]}"
        return self.submit(forms[0], **typed)


class Client:
    def __init__(self, folder):
        self.folder, self.quits = folder, []
        self.bench = Bench(Folder(folder), "en", lambda: self.quits.append(True))
        app = application(self.bench, KEY)
        app.jinja_env.bytecode_cache = _COMPILED
        self.http = app.test_client()

    def _address(self, path):
        return path if path.startswith("/") else f"/{KEY}/{path}"

    def fetch(self, path, **options):
        return self.http.get(self._address(path), base_url=ORIGIN, **options)

    def get(self, path=""):
        return Page(self, self.fetch(path, follow_redirects=True))

    def post(self, path, data=None):
        return self.http.post(self._address(path), base_url=ORIGIN, data=data, headers={"Origin": ORIGIN})

    def drop(self, name, content):
        content = content.encode() if isinstance(content, str) else content
        return self.post("start", {"file": (io.BytesIO(content), name)})

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")

    def spec(self, name="log.toml"):
        return tomllib.loads((self.folder / name).read_text(encoding="utf-8"))

    def finished(self, response):
        """The page that a job ends on."""
        assert response.status_code == 200, response.json
        while any(job.running for job in self.bench.jobs.values()):
            time.sleep(0.02)
        return self.get(response.json["location"])
