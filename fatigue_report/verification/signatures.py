"""PAdES signatures, through pyHanko. Nothing here uses the network: no time stamps, and no lists of revocations."""

import datetime
import io
from collections.abc import Callable, Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.files import prepare_folder, write_files
from fatigue_report.verification.checks import Check, check
from fatigue_report.verification.opening import Report, is_pdf, read_report
from fatigue_report.verification.pdf_file import at, careful

_MOST_SIGNATURES = 20


def _available() -> bool:
    return find_spec("pyhanko") is not None


def _key_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        raise InputError(Problem("embedded.unreadable", Place(str(path)))) from None


def _out_of_date(certificate: Any) -> tuple[str, dict[str, datetime.date]] | None:
    """Which end of its validity today lies beyond, and that day."""
    now = datetime.datetime.now(datetime.UTC)
    if now > certificate.not_valid_after:
        return "expired", {"date": certificate.not_valid_after.date()}
    return (
        ("not_yet_valid", {"date": certificate.not_valid_before.date()}) if now < certificate.not_valid_before else None
    )


def _signer(key: Path | bytes, password: Callable[[], bytes | None]) -> Any:
    from pyhanko.sign.signers import SimpleSigner

    if not hasattr(SimpleSigner, "load_pkcs12_data"):
        raise OperationError(Problem("sign.old_library"))
    data, place = (key, Place()) if isinstance(key, bytes) else (_key_file(key), Place(str(key)))
    # A key with no password is tried first, so that nobody is asked for one needlessly.
    for ask in (lambda: None, password):
        typed = ask()
        try:
            signer = SimpleSigner.load_pkcs12_data(data, other_certs=(), passphrase=typed)
        except (ValueError, TypeError, AttributeError):
            continue
        if fault := _out_of_date(signer.signing_cert):
            raise InputError(Problem(f"sign.{fault[0]}", place, fault[1]))
        return signer
    raise InputError(Problem("sign.wrong_password" if typed else "sign.no_password", place))


def sign(report: Path, key: Path | bytes, password: Callable[[], bytes | None], output: Path) -> Path:
    """The signature is appended, so the report's own bytes stay as they are. `output` may be the report itself."""
    if not _available():
        raise OperationError(Problem("sign.no_library"))
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import PdfSignatureMetadata, sign_pdf
    from pyhanko.sign.fields import SigSeedSubFilter

    if not is_pdf(content := read_report(report)):
        raise InputError(Problem("sign.not_pdf", Place(str(report))))
    if output.exists() and not output.samefile(report):
        raise InputError(Problem("sign.exists", Place(str(output))))
    signer = _signer(key, password)
    with careful(str(report)):
        writer = IncrementalPdfFileWriter(io.BytesIO(content))
        field = f"Signature{len(writer.prev.embedded_signatures) + 1}"
    try:
        signed = sign_pdf(writer, PdfSignatureMetadata(field_name=field, subfilter=SigSeedSubFilter.PADES), signer)
    except Exception as error:
        raise OperationError(Problem("sign.failed", Place(str(report)), {"reason": str(error)})) from error
    prepare_folder(output.parent)
    return write_files(output.parent, {output.name: signed.getvalue()})[0]


def _roots(paths: Sequence[Path]) -> list[Any]:
    from pyhanko.keys import load_certs_from_pemder_data

    roots: list[Any] = []
    for path in paths:
        try:
            roots += [root for root in load_certs_from_pemder_data(_key_file(path)) if root.subject]
        except (ValueError, TypeError):
            raise InputError(Problem("sign.not_a_certificate", Place(str(path)))) from None
    return roots


def _judged(signature: Any, roots: list[Any]) -> Iterator[Check]:
    from pyhanko.sign.diff_analysis import ModificationLevel
    from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko_certvalidator import ValidationContext

    certificate = signature.signer_cert
    lapsed, moment = _out_of_date(certificate), None
    if lapsed:
        # With no time stamp the day of signing is only the signer's word, but it tells whose certificate this was.
        claimed = signature.self_reported_timestamp or certificate.not_valid_after
        moment = min(max(claimed, certificate.not_valid_before), certificate.not_valid_after)
    # An empty list, unlike None, keeps the system's roots out: they vouch for web servers, not for laboratories.
    context = ValidationContext(trust_roots=roots, allow_fetching=False, moment=moment)
    # A certificate that names no uses allows all, and pyHanko would take it to allow none.
    restricted = certificate.key_usage_value is not None
    usage = KeyUsageConstraints(key_usage={"digital_signature", "non_repudiation"} if restricted else set())
    status = validate_pdf_signature(signature, context, key_usage_settings=usage)
    signer = {"signer": status.signing_cert.subject.human_friendly[:200]}
    only_signed_since = status.modification_level in (ModificationLevel.LTA_UPDATES, ModificationLevel.FORM_FILLING)
    if not (status.intact and status.valid):
        yield check("failed", "signature.broken", **signer)
        return
    if status.coverage == SignatureCoverageLevel.ENTIRE_FILE:
        yield check("passed", "signature.whole", **signer)
    elif status.coverage == SignatureCoverageLevel.ENTIRE_REVISION and only_signed_since and status.docmdp_ok:
        yield check("passed", "signature.earlier", **signer)
    else:
        yield check("failed", "signature.changed_since", **signer)
    if not roots:
        yield check("beyond", "signature.no_root", fingerprint=status.signing_cert.sha256.hex())
    elif not status.trusted:
        yield check("failed", "signature.untrusted")
        return
    elif not lapsed:
        yield check("passed", "signature.trusted")
    if lapsed:
        yield check("expired" if roots else "note", f"signature.{lapsed[0]}", **lapsed[1])


def _is_signed(report: Report) -> bool:
    with careful(report.name):
        fields = at(report.pdf.reader.root_object, "/AcroForm", "/Fields") if report.pdf else ()
        return any(field.get_object().get("/FT") == "/Sig" and "/V" in field.get_object() for field in fields)


def signature_checks(report: Report, trust: Sequence[Path]) -> list[Check]:
    """`trust` names certificates, one of which must then vouch for every signer."""
    if not _is_signed(report):
        return [check("failed", "signature.required") if trust else check("beyond", "signature.none")]
    if not _available():
        return [check("failed" if trust else "open", "signature.no_library")]
    from pyhanko.pdf_utils.reader import PdfFileReader

    roots = _roots(trust)
    try:
        signatures = PdfFileReader(io.BytesIO(report.content)).embedded_regular_signatures
        if 0 < len(signatures) <= _MOST_SIGNATURES:
            return [found for signature in signatures for found in _judged(signature, roots)]
    except Exception:
        # pyHanko has many ways to fail on a damaged signature, and none of them is a pass.
        return [check("failed", "signature.unreadable")]
    return [check("failed", "signature.unreadable")]
