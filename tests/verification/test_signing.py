import datetime
import getpass
import socket
import sys
from types import SimpleNamespace

import pypdf
import pytest

from fatigue_report.verification import signatures
from fatigue_report.verification.pdf_file import PdfFile
from tests.verification.samples import written

pytest.importorskip("pyhanko")
PASSWORD = "пароль 1"


def make_key(folder, name, kind="ecdsa", *, uses=True, days_ago=0):
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa

    makers = {
        "ecdsa": lambda: ec.generate_private_key(ec.SECP256R1()),
        "rsa": lambda: rsa.generate_private_key(65537, 2048),
        "eddsa": ed25519.Ed25519PrivateKey.generate,
    }
    key, now = makers[kind](), datetime.datetime.now(datetime.UTC) - datetime.timedelta(days_ago)
    subject, day = x509.Name.from_rfc4514_string(f"CN={name}"), datetime.timedelta(days=1)
    usage = x509.KeyUsage(True, True, False, False, False, True, False, False, False)
    builder = x509.CertificateBuilder(subject, subject, key.public_key(), 1, now - day, now + day)
    builder = builder.add_extension(usage, critical=True) if uses else builder
    certificate = builder.sign(key, None if kind == "eddsa" else hashes.SHA256())
    locked = serialization.BestAvailableEncryption(PASSWORD.encode())
    made = SimpleNamespace(key=folder / f"{name}.p12", certificate=folder / f"{name}.pem")
    made.key.write_bytes(serialization.pkcs12.serialize_key_and_certificates(b"key", key, certificate, None, locked))
    made.certificate.write_bytes(certificate.public_bytes(serialization.Encoding.PEM))
    return made


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    import cryptography.hazmat.primitives.serialization.pkcs12  # noqa: F401

    folder = tmp_path_factory.mktemp("keys")
    return make_key(folder, "Example laboratory"), make_key(folder, "Another example")


@pytest.fixture(scope="module")
def signed(keys):
    """A blank page: finding what was changed after a signature takes seconds in a whole report."""
    writer, path = pypdf.PdfWriter(), keys[0].key.parent / "blank.pdf"
    writer.add_blank_page(100, 100)
    writer.write(path)
    return signatures.sign(path, keys[0].key, PASSWORD.encode, path)


def states(path, *trust):
    report = SimpleNamespace(name=path.name, content=path.read_bytes(), pdf=PdfFile(path.read_bytes()))
    return {one.message.key.rpartition(".")[2]: one.state for one in signatures.signature_checks(report, trust)}


@pytest.mark.usefixtures("rendered_once")
def test_a_signed_report_is_verified_with_its_signer_and_without_the_network(built, keys, cli, tmp_path, monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("a connection was opened"))
    monkeypatch.setenv("FATIGUE_REPORT_KEY_PASSWORD", PASSWORD)
    assert cli("sign", built.pdf, "--key", keys[0].key, "-o", tmp_path / "signed.pdf").status == 0
    content = (tmp_path / "signed.pdf").read_bytes()
    assert content.startswith(built.content)
    assert b"/ETSI.CAdES.detached" in content.replace(b"#2E", b".")
    done = cli("verify", tmp_path / "signed.pdf", "--strict")
    assert done.status == 0
    assert "intact and covers the whole file. Signer: Common Name: Example laboratory" in done.out
    assert "Trust is not established" in done.out


def test_trust_is_established_only_by_the_right_certificate(built, signed, keys):
    assert states(signed, keys[0].certificate) == {"whole": "passed", "trusted": "passed"}
    assert states(signed, keys[1].certificate) == {"whole": "passed", "untrusted": "failed"}
    assert states(built.pdf, keys[0].certificate) == {"required": "failed"}


@pytest.mark.parametrize("kind", ["rsa", "eddsa"])
def test_other_kinds_of_key_sign_and_a_certificate_need_not_name_its_uses(signed, keys, tmp_path, kind):
    other = make_key(tmp_path, "Another example", kind, uses=False)
    twice = signatures.sign(signed, other.key, PASSWORD.encode, tmp_path / "twice.pdf")
    assert set(states(twice, keys[0].certificate, other.certificate).values()) == {"passed"}


def test_a_second_signature_leaves_the_first_good(signed, keys, tmp_path):
    twice = signatures.sign(signed, keys[1].key, PASSWORD.encode, tmp_path / "twice.pdf")
    assert states(twice) == {"earlier": "passed", "whole": "passed", "no_root": "beyond"}


@pytest.mark.parametrize(("days_ago", "said"), [(10, "expired on"), (-10, "valid only from")])
def test_a_key_whose_certificate_is_out_of_date_signs_nothing(signed, cli, tmp_path, monkeypatch, days_ago, said):
    monkeypatch.setenv("FATIGUE_REPORT_KEY_PASSWORD", PASSWORD)
    done = cli("sign", signed, "--key", make_key(tmp_path, "Old", days_ago=days_ago).key, "-o", tmp_path / "out.pdf")
    assert (done.status, said in done.err, (tmp_path / "out.pdf").exists()) == (2, True, False)


def test_a_certificate_that_has_since_expired_is_told_from_a_strangers(keys, tmp_path, monkeypatch):
    old, writer = make_key(tmp_path, "Old", days_ago=10), pypdf.PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write(path := tmp_path / "blank.pdf")
    with monkeypatch.context() as back_then:
        back_then.setattr(signatures, "_out_of_date", lambda _: None)
        signatures.sign(path, old.key.read_bytes(), PASSWORD.encode, path)
    assert states(path, old.certificate) == {"whole": "passed", "expired": "expired"}
    assert states(path) == {"whole": "passed", "no_root": "beyond", "expired": "note"}
    assert states(path, keys[0].certificate) == {"whole": "passed", "untrusted": "failed"}


def test_a_pyhanko_that_is_too_old_is_named(signed, keys, cli, tmp_path, monkeypatch):
    monkeypatch.delattr("pyhanko.sign.signers.SimpleSigner.load_pkcs12_data")
    assert "pyHanko 0.32 or later" in cli("sign", signed, "--key", keys[0].key, "-o", tmp_path / "out.pdf").err


def test_a_changed_byte_breaks_the_signature(signed, tmp_path):
    content = bytearray(signed.read_bytes())
    content[content.index(b"\n%") + 2] ^= 1
    (tmp_path / "changed.pdf").write_bytes(content)
    assert states(tmp_path / "changed.pdf") == {"broken": "failed"}


def test_a_page_changed_after_signing_is_not_covered(signed, tmp_path):
    writer = pypdf.PdfWriter(signed, incremental=True)
    writer.pages[0].rotate(90)
    (tmp_path / "changed.pdf").write_bytes(written(writer))
    assert states(tmp_path / "changed.pdf")["changed_since"] == "failed"


def test_the_password_is_asked_for_and_is_never_an_argument(built, keys, cli, tmp_path, monkeypatch):
    arguments = ("sign", built.pdf, "--key", keys[0].key, "-o", tmp_path / "signed.pdf")
    monkeypatch.delenv("FATIGUE_REPORT_KEY_PASSWORD", raising=False)
    assert "--password" not in cli("sign", "--help").out
    assert "needs a password" in cli(*arguments).err
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(isatty=lambda: True))
    monkeypatch.setattr(getpass, "getpass", lambda _: "another")
    wrong = cli(*arguments)
    assert (wrong.status, "the password is wrong" in wrong.err, list(tmp_path.iterdir())) == (2, True, [])
    monkeypatch.setattr(getpass, "getpass", lambda _: PASSWORD)
    assert cli(*arguments).status == 0
    assert "already exists" in cli(*arguments).err


def test_html_cannot_be_signed(built, keys, cli):
    done = cli("sign", built.html, "--key", keys[0].key)
    assert (done.status, "only a PDF" in done.err) == (2, True)


def test_without_pyhanko_signing_says_what_to_install_and_a_signature_is_left_unchecked(signed, keys, cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyhanko", None)
    done = cli("sign", signed, "--key", keys[0].key)
    assert (done.status, "pip install pyhanko" in done.err) == (1, True)
    assert states(signed) == {"no_library": "open"}
