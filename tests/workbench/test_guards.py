"""The server's own guards, tried on a workbench that each test sets up."""

import io
import os
import re
import socket
import threading
import urllib.request
from urllib.parse import urlsplit

import pytest

from fatigue_report import OperationError
from fatigue_report.reading.values import bounds
from fatigue_report.workbench.server import Workbench
from tests.workbench.client import KEY, LOG, ORIGIN, Client

MARKUP = "<img src=x onerror=alert(1)>"


def test_it_listens_on_loopback_alone_under_a_new_key_until_quit(tmp_path):
    first, second = (Workbench(tmp_path, 0, "en") for _ in range(2))
    address = urlsplit(first.address)
    assert first._server.socket.getsockname() == ("127.0.0.1", address.port)
    assert re.fullmatch(r"/[\w-]{32}/", address.path)
    assert address.path != urlsplit(second.address).path
    second._server.server_close()
    (serving := threading.Thread(target=first.serve)).start()
    leave = urllib.request.Request(first.address + "quit", b"", {"Origin": f"http://{address.netloc}"})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(leave) as response:
        assert response.status == 200
    serving.join(10)
    assert not serving.is_alive()


def test_a_port_that_is_taken_gets_a_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(OperationError, match="cannot be used"):
        Workbench(tmp_path, taken.getsockname()[1], "en")


@pytest.mark.parametrize("path", ["/", "/static/frame.css", f"/{KEY[:-1]}/", f"/{KEY}x/", "/ключ/", f"/x/{KEY}/"])
def test_nothing_is_served_without_the_key(bench, path):
    response = bench.fetch(path)
    assert response.status_code == 403
    assert KEY not in response.text


@pytest.mark.parametrize("host", ["other.invalid:8765", "127.0.0.1:1", "127.0.0.1.other.invalid:8765"])
def test_another_host_is_refused(bench, host):
    assert bench.fetch("", environ_overrides={"HTTP_HOST": host}).status_code == 403
    assert bench.fetch("", environ_overrides={"HTTP_HOST": "localhost:8765"}).status_code == 200


@pytest.mark.parametrize("origin", [None, "null", "http://other.invalid", "http://127.0.0.1:1"])
def test_a_form_from_another_origin_changes_nothing(bench, origin):
    response = bench.http.post(f"/{KEY}/example", base_url=ORIGIN, headers={"Origin": origin} if origin else {})
    assert (response.status_code, list(bench.folder.iterdir())) == (403, [])


def test_pages_run_no_foreign_code_and_leak_no_address(bench):
    bench.drop("log.csv", LOG)
    page, preview = (bench.fetch(path).headers for path in ("", "preview/log.toml"))
    assert page["Content-Security-Policy"].startswith("default-src 'self'")
    assert page["Referrer-Policy"] == "same-origin"
    assert re.search("^default-src 'none'.*sandbox(?!.*allow-scripts)", preview["Content-Security-Policy"])


@pytest.fixture
def outside(bench):
    """A spec and a log beside the workbench's folder, and links to them within it."""
    folder = bench.folder.parent
    (folder / "secret.csv").write_text(LOG.replace("96400", "77777"))
    (folder / "secret.toml").write_text('name = "77777"\n[[series]]\nspecimens = "secret.csv"\n')
    if os.name != "nt":
        for name in ("link.toml", "link.csv"):
            (bench.folder / name).symlink_to(folder / name.replace("link", "secret"))
        (bench.folder / "reports").symlink_to(folder)
    before = {path: path.read_bytes() for path in folder.glob("*.*")}
    yield folder
    assert {path: path.read_bytes() for path in folder.glob("*.*")} == before


@pytest.mark.parametrize(
    "path",
    [
        "log/../secret.toml",
        "preview/..%5Csecret.toml",
        "log/link.toml",
        "file/../secret.csv",
        "file/reports/secret.csv",
        "fonts/..%2F..%2Fpyproject.toml",
    ],
)
def test_no_address_leads_out_of_the_folder(bench, outside, path):
    response = bench.fetch(path)
    assert response.status_code in (404, 422)
    assert "77777" not in response.text


@pytest.mark.parametrize("name", ["../secret.csv", "link.csv", "{}/secret.csv"])
def test_a_spec_cannot_have_a_file_from_outside_read(bench, outside, name):
    name = name.format(outside.as_posix())
    bench.write("spec.toml", f'laboratory = "../secret.toml"\n[[series]]\nspecimens = "{name}"\n')
    assert bench.post("start", {"log": name}).status_code != 200
    assert bench.post("launch", {"path": name}).status_code != 200
    assert bench.fetch("preview/spec.toml").status_code == 204
    assert not any("77777" in bench.get(f"{step}/spec.toml").html for step in ("log", "particulars", "report"))


def test_nothing_is_written_outside(bench, outside):
    bench.drop("../dropped.csv", LOG)
    bench.drop("link.csv", LOG)
    assert {"dropped.csv", "link-2.csv"} <= {path.name for path in bench.folder.iterdir()}
    assert "only files within its folder" in bench.finished(bench.post("draft/dropped.toml")).text
    assert bench.post("change/link.toml", {"change": '[["a"], [[["a"], 1]], []]', "seen": ""}).status_code == 422


@pytest.mark.parametrize("name", ["run.bat", "page.html", "spec.toml"])
def test_only_a_log_can_be_dropped(bench, name):
    assert "cannot be used here" in bench.drop(name, LOG).json["message"]
    assert list(bench.folder.iterdir()) == []


@pytest.mark.parametrize("over", [1, 2**17])
def test_a_file_past_the_limit_is_not_kept(tmp_path, monkeypatch, over):
    monkeypatch.setattr(bounds, "FILE_BYTES", 2**20)
    response = Client(tmp_path).post("start", {"file": (io.BytesIO(b"0" * (2**20 + over)), "log.csv")})
    assert "larger than 1\u00a0MB" in response.json["message"]
    assert list(tmp_path.iterdir()) == []


def test_a_text_past_the_limit_is_not_written(bench):
    bench.drop("log.csv", LOG)
    assert bench.get("particulars/log.toml").type("report-number", "7" * (bounds.TEXT + 1)).status_code == 422
    assert "number" not in bench.spec()["report"]


def test_a_logs_text_is_shown_as_text(bench):
    rows = LOG.replace("Result", f"Result;Remark;{MARKUP}").replace("failed", f"failed;{MARKUP};x")
    bench.drop("log.csv", rows.replace("\n1;", f"\n{MARKUP};"))
    bench.get("log/log.toml?row=2").press("Exclude", box0=MARKUP)
    for key in ("report-number", "series-1-material"):
        bench.get("particulars/log.toml").type(key, MARKUP)
    paths = ["", "log/log.toml?row=2&column=F", "particulars/log.toml", "issue/log.toml", "preview/log.toml"]
    pages = [bench.get(path) for path in paths]
    bench.write("log.csv", rows.replace("251700", MARKUP))
    for page in [*pages, bench.get("log/log.toml")]:
        assert MARKUP in page.text
        assert page.root.find(".//*[@onerror]") is None
