"""A bundle of evidence: a zip file with a manifest that `sha256sum` and `ssh-keygen` can check."""

import hashlib
import io
import json
import re
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pyarrow as pa

from strikebook.history import checkpoints
from strikebook.history.checkpoints import Checkpoint
from strikebook.inquiry.display import csv_text
from strikebook.inquiry.display.cells import rows_of
from strikebook.proof import listing, signatures
from strikebook.proof.signatures import Verification
from strikebook.schemas.display import Shown, counted, printable
from strikebook.schemas.errors import InputError, VerificationError
from strikebook.support import disk
from strikebook.support.progress import silent
from strikebook.support.signing import Key, Signers

MANIFEST, ABOUT, PAGE = "manifest.sha256", "about.json", "README.txt"
_LISTED = re.compile(r"([0-9a-f]{64})  ([\w.-]+(?:/[\w.-]+)?)", re.A)
_LARGEST_READ = 64 << 20  # of a file that is read whole, as all but the tables are


@dataclass(frozen=True)
class Evidence(Shown):
    """A bundle that was written. It shows the ledger at `digest`, and `signer` is a key's name."""

    file: str
    files: int
    digest: str
    signer: str | None
    notices: list[str]


def write(
    path: Path,
    contents: Mapping[str, pa.Table | str],
    about: Mapping[str, object],
    chain: Sequence[Checkpoint],
    key: Key | None,
) -> int:
    """Returns how many files it has."""
    said = {**about, "made": checkpoints.now(), "signer": key and key.fingerprint}
    whole = {
        **contents,
        ABOUT: json.dumps(said, indent=2) + "\n",
        "checkpoints.csv": listing.table(chain).drop_columns(["note"]),
    }
    files = {name: _as_bytes(each) for name, each in whole.items()}
    for each in chain:
        files[_name_of(each.checkpoint)] = each.text
        if each.signature is not None:
            files[f"{_name_of(each.checkpoint)}.sig"] = each.signature.encode()
    lines = [f"{hashlib.sha256(data).hexdigest()}  {name}\n" for name, data in files.items()]
    files[MANIFEST] = "".join(lines).encode()
    if key is not None:
        files[f"{MANIFEST}.sig"] = key.sign(files[MANIFEST]).encode()
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    disk.write_whole(path, packed.getvalue())
    return len(files)


def verify(path: Path, known: Signers | None) -> Verification:
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    try:
        with file, zipfile.ZipFile(file) as archive:
            return _Reading(archive, path).verify(known)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError) as error:
        raise VerificationError(f"{path}: is damaged, or is not a zip file: {error}") from None


class _Reading:
    def __init__(self, archive: zipfile.ZipFile, path: Path) -> None:
        self._archive = archive
        self._path = path
        # Zipping an unpacked bundle again adds an entry for each folder.
        self._names = [each.filename for each in archive.infolist() if not each.is_dir()]
        self._has = set(self._names)

    def verify(self, known: Signers | None) -> Verification:
        path, count = self._path, self._check_the_manifest()
        try:
            about = json.loads(self._read(ABOUT))
            digest, made, key = str(about["digest"]), str(about["made"]), about["signer"]
        except (ValueError, LookupError, TypeError, RecursionError):
            raise VerificationError(f"{path}: {ABOUT} is damaged") from None
        manifest, place = self._read(MANIFEST), f"{path}, {MANIFEST}"
        signer = signatures.signer(manifest, self._signature(MANIFEST), key, made, place, known)
        if signer is None and known is not None:
            raise VerificationError(
                f"{path}: is unsigned, so no one in {known.path} vouches for it"
            )
        chain = self._checkpoints()
        signatures.signers_of(chain, str(path), known, silent)

        findings = [f"Checked {counted(count, 'file')}: all are as the manifest lists them."]
        if chain:
            findings += [f"Checked {counted(len(chain), 'checkpoint')}: each follows the last."]
        notices = signatures.unsigned(chain)
        if signer is None:
            notices += ["The bundle is unsigned, so anyone could have made it."]
        else:
            findings += [f"The manifest is signed by {signer}."]
            notices += ["Give --signers to check whose key that is."] * (known is None)
        return Verification(printable(digest), len(chain), signer, None, findings, notices)

    def _check_the_manifest(self) -> int:
        listed = {}
        for number, line in enumerate(
            self._read(MANIFEST).decode(errors="replace").splitlines(), 1
        ):
            if not (found := _LISTED.fullmatch(line)) or found[2] in listed:
                raise VerificationError(f"{self._path}: {MANIFEST}, line {number}: is damaged")
            listed[found[2]] = found[1]
        if len(self._has) < len(self._names):
            raise VerificationError(f"{self._path}: has two files with one name")
        for name in sorted(self._has - {*listed, MANIFEST, f"{MANIFEST}.sig"}):
            raise VerificationError(f"{self._path}: {printable(name)} is not in the manifest")
        for name, wanted in listed.items():
            self._require(name)
            with self._archive.open(name) as file:
                if hashlib.file_digest(file, "sha256").hexdigest() != wanted:  # type: ignore[call-overload]
                    raise VerificationError(f"{self._path}: {name} has been altered")
        return len(listed)

    def _checkpoints(self) -> list[Checkpoint]:
        names = sorted(name for name in self._has if re.fullmatch(r"checkpoints/\d+\.json", name))
        texts = [self._read(name) for name in names]
        chain = checkpoints.chain(texts, str(self._path), has_notes=False)
        return [
            replace(each, signature=self._signature(n))
            for each, n in zip(chain, names, strict=True)
        ]

    def _signature(self, name: str) -> str | None:
        is_signed = f"{name}.sig" in self._has
        return self._read(f"{name}.sig").decode(errors="replace") if is_signed else None

    def _read(self, name: str) -> bytes:
        self._require(name)
        if self._archive.getinfo(name).file_size > _LARGEST_READ:
            raise VerificationError(f"{self._path}: {name} is far larger than it could be")
        return self._archive.read(name)

    def _require(self, name: str) -> None:
        if name not in self._has:
            raise VerificationError(f"{self._path}: {name} is missing")


def _name_of(checkpoint: int) -> str:
    return f"checkpoints/{checkpoint:06}.json"


def _as_bytes(content: pa.Table | str) -> bytes:
    if isinstance(content, pa.Table):
        content = "".join(csv_text.lines(content.column_names, rows_of(content, True)))
    return content.encode()
