"""`load --feeds`: every file of a folder that a profile describes and the ledger has not seen."""

import hashlib
import re
from collections.abc import Callable
from pathlib import Path

from strikebook.back_office import loading
from strikebook.back_office.loading import Load
from strikebook.logs.base import command_batch
from strikebook.producers.back_office import files
from strikebook.producers.back_office.profiles import Feed
from strikebook.projections.definition import scripts
from strikebook.schemas.entries import encode
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import LoadKind
from strikebook.schemas.routing import LOADS_SHARD
from strikebook.services.pipeline import Pipeline

# What describes the others goes first. Any kind that is not here goes last.
_FIRST = [
    LoadKind.ACCOUNTS,
    LoadKind.GROUPS,
    LoadKind.CONTRACTS,
    LoadKind.ACTIONS,
    LoadKind.HOLDINGS,
]


class Folder:
    """One run over a folder. A refused file does not hold up the others."""

    def __init__(
        self, pipeline: Pipeline, folder: Path, on_load: Callable[[Load], None], made: list[int]
    ) -> None:
        self._pipeline = pipeline
        self._folder = folder
        self._on_load = on_load
        self._made = made
        self._refusals: dict[tuple[str, str], str] = {}  # by feed and file

    def load(self, profile: Path, feeds: list[Feed]) -> None:
        names = self._names(profile, feeds)
        if not all(feed.dry_run for feed in feeds):
            self._pipeline.catch_up()
        for kind in dict.fromkeys([*_FIRST, *LoadKind]):
            of_kind = [feed for feed in feeds if feed.request.kind is kind]
            self._load_kind(of_kind, names)
        for name in names:
            if not any(feed.fits(name) for feed in feeds):
                notice = f"{name} fits no feed, and was not loaded."
                self._on_load(Load(None, "", "", None, name, 0, "no_feed", "not loaded", [notice]))
        if self._refusals:
            raise InputError("\n".join(self._refusals.values()))

    def _names(self, profile: Path, feeds: list[Feed]) -> list[str]:
        """Returns the folder's files in order of name, with numbers in order of size."""
        if not self._folder.is_dir():
            raise InputError(f"{self._folder} is not a folder")
        own = {each.resolve() for each in (profile, *(feed.layout for feed in feeds)) if each}
        depth = max(p.pattern.replace("[^/]", "").count("/") for f in feeds for p in f.patterns)
        paths = (path for n in range(depth + 1) for path in self._folder.glob("*/" * n + "*"))
        names = [
            path.relative_to(self._folder).as_posix()
            for path in paths
            if path.is_file()
            and path.resolve() not in own
            and not path.name.startswith((".", "~$"))
        ]
        return sorted(names, key=lambda name: re.sub("[0-9]+", lambda n: n[0].zfill(20), name))

    def _load_kind(self, feeds: list[Feed], names: list[str]) -> None:
        waiting: list[tuple[Feed, str]] = []
        recorded = {feed.name: self._recorded(feed) for feed in feeds}
        for feed in feeds:
            seen = self._seen(feed) if recorded[feed.name][1] == feed.flags else {}
            for name in filter(feed.fits, names):
                if rival := next((f for f in feeds if f is not feed and f.fits(name)), None):
                    cause = f"{name} fits both the feeds {rival.name!r} and {feed.name!r}."
                    self._refusals["", name] = cause
                elif name in seen and seen[name][0] == self._sha256(name):
                    self._on_load(seen[name][1])
                else:
                    waiting.append((feed, name))
        # An account can move to a feed only once another feed's file has dropped it.
        while len(refused := [each for each in waiting if not self._load(*each)]) < len(waiting):
            waiting = refused
        for feed in (each for each in feeds if not each.dry_run):
            daily, flags = recorded[feed.name]
            # While a file is refused under new flags, none may be taken as seen.
            is_stuck = flags != feed.flags and any(each is feed for each, _ in waiting)
            now = feed.daily, "" if is_stuck else feed.flags
            if now != (daily, flags):
                self._record(feed, *now)

    def _load(self, feed: Feed, name: str) -> bool:
        try:
            with self._pipeline.preparing():
                request = feed.request_for(name)
                [file] = files.read_files(str(self._folder / name), request, self._pipeline.meter)
            file.file = name.encode(errors="replace").decode()
            if feed.daily and not file.dates:
                file.notices.append(f"{file.name} has no date, so it is no day's file of its feed.")
            terms = feed.source, feed.replace, feed.dry_run, self._made
            [done] = loading.load(self._pipeline, [file], *terms, is_of_a_feed=True)
        except InputError as error:
            self._refusals[feed.name, name] = f"Feed {feed.name!r}: {error}"
            return False
        self._refusals.pop((feed.name, name), None)
        self._on_load(done)
        return True

    def _sha256(self, name: str) -> str:
        try:
            with (self._folder / name).open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
        except OSError:
            return ""  # the reading says what is wrong

    def _recorded(self, feed: Feed) -> tuple[bool, str | None]:
        with self._pipeline.reading() as connection:
            terms = {"source": feed.source, "kind": feed.request.kind}
            found = scripts.execute(connection, "back_office.feed", **terms).fetchall()
        return found[0] if found else (False, None)

    def _seen(self, feed: Feed) -> dict[str, tuple[str, Load]]:
        """A file whose load was withdrawn is seen too, or each run would bring it back."""
        with self._pipeline.reading() as connection:
            terms = {"source": feed.source, "kind": feed.request.kind}
            rows = scripts.table(connection, "back_office.files_of_feed", **terms).to_pylist()
        return {row["file"]: (row.pop("sha256"), Load(**row)) for row in rows}

    def _record(self, feed: Feed, daily: bool, flags: str) -> None:
        kind = feed.request.kind
        entry = commands.Feed(time=0, source=feed.source, kind=kind, daily=daily, flags=flags)
        with self._pipeline.answering():
            self._pipeline.shards[LOADS_SHARD].commands.send(command_batch([encode(entry)]))
