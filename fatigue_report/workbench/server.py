"""The application, and the server that gives it to this computer alone."""

import io
import mimetypes
import secrets
import socket
import threading
from pathlib import Path
from typing import IO, Any

import flask
import jinja2
from werkzeug.serving import WSGIRequestHandler, make_server

from fatigue_report.errors import OperationError, Place, Problem
from fatigue_report.files import prepare_folder
from fatigue_report.language.numbers import Language
from fatigue_report.reading.files import is_spec
from fatigue_report.reading.values import bounds
from fatigue_report.resources import TEMPLATES
from fatigue_report.workbench import guards, specs
from fatigue_report.workbench.folder import Folder
from fatigue_report.workbench.views import archive, editing, frame, home, steps
from fatigue_report.workbench.views.frame import Bench

_ROOM_FOR_A_FORM = 2**16


class _Request(flask.Request):
    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        """An upload, which may be a signing key, is not spooled to a file outside the folder."""
        return io.BytesIO()


class _Quiet(WSGIRequestHandler):
    def log(self, *_: Any) -> None:
        """Every line would hold the key."""


def application(bench: Bench, key: str) -> flask.Flask:
    # The registry of Windows often calls these plain text, which a browser then refuses.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    pages = TEMPLATES / "workbench"
    app = flask.Flask(__name__, template_folder=pages, static_folder=pages / "static")
    app.request_class = _Request
    app.config.update(MAX_CONTENT_LENGTH=bounds.FILE_BYTES + _ROOM_FOR_A_FORM, BENCH=bench)
    app.jinja_options = {"undefined": jinja2.StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    for views in (frame, home, steps, editing, archive):
        app.register_blueprint(views.routes)
    app.wsgi_app = guards.Guarded(app.wsgi_app, key)  # type: ignore[method-assign]
    return app


class Workbench:
    """Listens once it is made. `place` is a folder, or a spec or a log in one; a port of 0 is any free one."""

    def __init__(self, place: Path, port: int, language: Language) -> None:
        file = place.resolve() if place.is_file() else None
        prepare_folder(file.parent if file else place)
        folder, key = Folder(file.parent if file else place), secrets.token_urlsafe(24)
        app = application(Bench(folder, language, self.stop), key)
        try:
            with socket.create_server((guards.HOST, port)) as listener:
                port = listener.getsockname()[1]
                self._server = make_server(guards.HOST, port, app, True, request_handler=_Quiet, fd=listener.fileno())
        except OSError as error:
            raise OperationError(Problem("workbench.error.port", Place(), {"port": str(port)})) from error
        page = {"spec": file.name if is_spec(file) else specs.work_for(folder, file).name} if file else {}
        urls = app.url_map.bind(f"{guards.HOST}:{port}", f"/{key}")
        self.address = urls.build("steps.log" if page else "home.page", page, force_external=True)

    def serve(self) -> None:
        """Until the page's Quit, or Ctrl-C."""
        self._server.serve_forever(0.1)

    def stop(self) -> None:
        """In a moment, so that the answer to Quit gets out. The end of that answer is not waited for: a client that
        hangs up first keeps the server from ever reaching it."""
        threading.Timer(0.5, self._server.shutdown).start()
