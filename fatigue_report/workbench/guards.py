"""What keeps other sites, and other users of the computer, away from the workbench."""

import secrets
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from werkzeug.exceptions import Forbidden
from werkzeug.wrappers import Request

if TYPE_CHECKING:
    from _typeshed.wsgi import StartResponse, WSGIApplication, WSGIEnvironment

HOST = "127.0.0.1"

HEADERS = {
    "Content-Security-Policy": "default-src 'self'; object-src 'none'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    # The address holds the key. With no-referrer a browser would also withhold the Origin of our own forms.
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
}
# For a report, and any other file of the folder: it may be framed by our pages, but runs and fetches nothing.
DOCUMENT_POLICY = (
    "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; frame-ancestors 'self'; "
    "sandbox allow-same-origin allow-downloads"
)


class Guarded:
    """Serves an application under /KEY/ alone, and only to pages that came from there."""

    def __init__(self, application: "WSGIApplication", key: str) -> None:
        self._application, self._key = application, key

    def __call__(self, environ: "WSGIEnvironment", start_response: "StartResponse") -> Iterable[bytes]:
        key, _, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if not (secrets.compare_digest(key.encode(), self._key.encode()) and _is_own(environ)):
            return Forbidden()(environ, start_response)
        return self._application(environ | {"SCRIPT_NAME": f"/{key}", "PATH_INFO": f"/{rest}"}, start_response)


def _is_own(environ: dict[str, Any]) -> bool:
    """A foreign Host means that another site has pointed its name at this computer."""
    host, origin = environ.get("HTTP_HOST"), environ.get("HTTP_ORIGIN")
    if host not in [f"{name}:{environ['SERVER_PORT']}" for name in (HOST, "localhost")]:
        return False
    return origin == f"http://{host}" or (origin is None and Request(environ).method in ("GET", "HEAD"))
