"""What a file of any format takes from its document besides the pages."""

import datetime

from fatigue_report.language.messages import Message
from fatigue_report.report.document import Attachment, Renderer
from fatigue_report.report.embedded import FILE_NAME

_NO_DATE = datetime.date(2000, 1, 1)


def moment_of(renderer: Renderer) -> datetime.datetime:
    """The report's own date, or a fixed one for a draft with none: its bytes must not depend on the clock."""
    return datetime.datetime.combine(renderer.document.report.date or _NO_DATE, datetime.time(), datetime.UTC)


def carried_by(renderer: Renderer) -> tuple[bytes, list[Attachment]]:
    """The report's data, and all the attachments with it, by name as a PDF needs them."""
    document = renderer.document
    files, data = list(document.attachments), b""
    if document.embedded:
        data = document.embedded.to_json(renderer.edition, custom_templates=renderer.custom).encode()
        files.append(Attachment(FILE_NAME, "application/json", data, Message("embedded.file")))
    return data, sorted(files, key=lambda file: file.name)
