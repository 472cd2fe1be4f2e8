"""`load` and `unload`: a back office's files, each in force whole or not at all.

A file is held against the projections, and its entry names the revision of the ledger that it was
held against. If another load gets in first, the matcher refuses the entry and the check runs again.
"""

import datetime
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import combinations

import pyarrow as pa

from strikebook.back_office import readings, sending, unchanged
from strikebook.back_office.roots import tell_the_matchers
from strikebook.back_office.sending import MOST_RACES
from strikebook.logs.base import command_batch
from strikebook.producers.back_office.encoding import encode_rows
from strikebook.producers.back_office.files import LoadFile
from strikebook.producers.back_office.kinds import KINDS
from strikebook.projections.building import loader
from strikebook.projections.building.columns import Columns
from strikebook.projections.definition import scripts
from strikebook.projections.definition.memory import sparing
from strikebook.projections.reading import review
from strikebook.projections.reading.review import Offer, Review, Verdict
from strikebook.schemas.catalog import current
from strikebook.schemas.display import Shown
from strikebook.schemas.entries import encode
from strikebook.schemas.errors import InputError, LedgerError
from strikebook.schemas.generated import commands
from strikebook.schemas.records import row_types
from strikebook.schemas.routing import LOADS_SHARD
from strikebook.schemas.values.times import calendar_date
from strikebook.schemas.wire import LoadRow
from strikebook.services.pipeline import Pipeline

_ROWS_PER_PART = 1 << 16  # one large part would need its size again to grow


@dataclass(frozen=True)
class Load(Shown):
    """What `load` did with one file, or `unload` with one load.

    `status` is in_force or unloaded; repeated, if `load` already had these rows; empty; or dry_run.
    Of a folder's files it can also be seen, if an earlier run loaded it, or no_feed.
    `changes` says in words what it changed, and `notices` where the file was not read as it stood.
    """

    load: int | None
    kind: str
    source: str
    date: datetime.date | None
    file: str
    rows: int
    status: str
    changes: str
    notices: list[str] = field(default_factory=list)


def load(
    pipeline: Pipeline,
    files: Sequence[LoadFile],
    source: str,
    replace: bool,
    dry_run: bool,
    made: list[int],
    is_of_a_feed: bool = False,
) -> list[Load]:
    """`made` gets each new load's number, even if a later file is refused.

    A feed's file is recorded even if it changes nothing, since it shows that the feed came.
    """
    _check_against_each_other(files)
    if not dry_run:
        pipeline.catch_up()
    loaders = [_Loader(pipeline, file, source, replace, is_of_a_feed) for file in files]
    if dry_run or len(files) > 1:
        previews = [each.run(dry_run=True) for each in loaders]
        if dry_run:
            return previews
    done: list[Load] = []
    for each in loaders:
        try:
            done.append(result := each.run(dry_run=False))
            if result.status == "in_force" and result.load is not None:
                made.append(result.load)
            tell_the_matchers(pipeline)
        except InputError as error:
            names = ", ".join(f"{one.file} (load {one.load})" for one in done if one.load)
            raise InputError(f"{error}\nIn force already: {names}." if names else error) from None
    return done


def _check_against_each_other(files: Sequence[LoadFile]) -> None:
    for one, other in combinations(files, 2):
        shared = set(one.dates) & set(other.dates)
        if KINDS[one.kind].is_statement and shared and one.sha256 != other.sha256:
            raise InputError(
                f"{one.name} and {other.name} would each be the source's whole book on "
                f"{calendar_date(min(shared))}. Load them one at a time: with --source if they are "
                "of two feeds, or with --replace if the second is a correction"
            )


class _Loader:
    def __init__(
        self, pipeline: Pipeline, file: LoadFile, source: str, replace: bool, is_of_a_feed: bool
    ) -> None:
        self._is_of_a_feed = is_of_a_feed
        self._pipeline = pipeline
        self._file = file
        self._source = source
        self._replace = replace
        self._content = hashlib.sha256()  # of the rows as the chain covers them, from `_offer`

    def run(self, dry_run: bool) -> Load:
        file = self._file
        # A statement with a header and a date says that the source holds nothing.
        kind = KINDS[file.kind]
        is_flat = file.fields and (kind.is_a_list or (kind.is_statement and file.dates))
        has_come = self._is_of_a_feed and file.dates
        if not (file.rows or is_flat or has_come or self._has_open_rows()):
            verdict = Verdict("nothing was loaded", notices=["is empty"])
            return self._result(None, "empty", verdict)
        offer = self._offer
        for _ in range(MOST_RACES):
            with self._pipeline.reading() as connection, sparing(connection, len(file.rows)):
                [(loads, revision)] = scripts.execute(connection, "back_office.counters").fetchall()
                verdict = Review(connection, offer, self._replace).verdict()
                file.checks = readings.less_ignored(connection, self._source, file.checks)
                last = readings.last(connection, verdict.same_as) if verdict.same_as else None
                self._refuse_any_conflict(verdict)
                rows = [] if dry_run or last else unchanged.to_send(connection, file, offer)
            if is_flat and not file.rows:
                verdict.notices.insert(0, "is empty, which says that its source holds nothing")
            if last is not None:
                return self._repeated(last, dry_run)
            if dry_run:
                return self._result(None, "dry_run", verdict)
            if self._record(rows, loads + 1, revision, replaces=verdict.conflict is not None):
                for number in verdict.misread:
                    _withdraw(self._pipeline, number)
                return self._result(loads + 1, "in_force", verdict)
        raise LedgerError(f"{file.name}: other loads came first {MOST_RACES} times; try again")

    def _has_open_rows(self) -> bool:
        return any(each.heading is None for each in self._file.checks)

    def _repeated(self, last: readings.Reading, dry_run: bool) -> Load:
        """The ledger has the rows. The file's checks, and a feed's file's name, may be news."""
        file = self._file
        has_other_checks = not last.has_checks(file.checks)
        is_unseen = self._is_of_a_feed and (last.file, last.sha256) != (file.file, file.sha256)
        if not dry_run and (has_other_checks or is_unseen):
            entry = commands.Reread(
                time=0, load=last.load, attempt=last.seq, file=file.file, sha256=file.sha256
            )
            self._send([], entry, b"")
        changes = "only its checks changed" if has_other_checks else "nothing changed"
        return self._result(last.load, "repeated", Verdict(changes))

    def _refuse_any_conflict(self, verdict: Verdict) -> None:
        if verdict.refusal is not None:
            raise InputError(f"{self._file.name} {verdict.refusal}.")
        if verdict.conflict is not None and not self._replace:
            other_feed = f"; if it is not from the feed {self._source!r}, give --source NAME"
            raise InputError(
                f"{self._file.name} {verdict.conflict}. If it is a correction, give --replace"
                f"{other_feed * (not KINDS[self._file.kind].is_market_data)}."
            )

    def _result(self, number: int | None, status: str, verdict: Verdict) -> Load:
        file = self._file
        date = calendar_date(file.dates[-1]) if file.dates else None
        own = [*verdict.notices, *readings.notices(file.checks)]
        notices = [*file.notices, *(f"{file.name} {each}." for each in own)]
        terms = file.kind.value, self._source, date, file.file, len(file.rows)
        return Load(number, *terms, status, verdict.changes, notices)

    @cached_property
    def _offer(self) -> Offer:
        file, columns = self._file, Columns("commands")
        parts = [loader.no_rows("commands", row_types(file.kind)[0])]
        for chunk in sending.chunks(file.rows):
            columns.add(entries := encode_rows(chunk, 0, 0))
            has_grown = chunk[0].has_added_fields()
            self._content.update(current("commands").hashed(entries) if has_grown else entries)
            parts += [table for _, table in loader.arrow_tables(columns, _ROWS_PER_PART)]
        parts += [table for _, table in loader.arrow_tables(columns)]
        dates = list(map(calendar_date, file.dates))
        rows = pa.concat_tables(parts).drop_columns(["shard", "time", "load", "attempt"])
        return Offer(file.kind, self._source, file.sha256, dates, file.fields, rows)

    def _record(self, rows: list[LoadRow], number: int, revision: int, replaces: bool) -> bool:
        """Returns whether the load came into force."""
        file, pipeline = self._file, self._pipeline
        entry = commands.Load(
            time=0,
            load=number,
            attempt=0,
            revision=revision,
            kind=file.kind,
            source=self._source,
            file=file.file,
            sha256=file.sha256,
            rows=len(file.rows),
            dates=tuple(file.dates),
            fields=tuple(file.fields),
            replaces=replaces,
        )
        # An attempt that was sent in another form must not be taken for this one.
        form = b"" if rows is file.rows else b"abridged"
        self._send(rows, entry, self._content.digest() + form)
        with pipeline.reading() as connection:
            recorded = review.first_row(connection, "back_office.recorded", load=number)
        return recorded.get("attempt") == entry.attempt

    def _send(
        self, rows: list[LoadRow], entry: commands.Load | commands.Reread, content: bytes
    ) -> None:
        """The rows and the checks go first, and count only once the entry follows them."""
        checks: list[LoadRow] = list(self._file.checks)
        entry.attempt = sending.attempt_of(content + encode_rows(checks, 0, 0) + entry.body())
        rows = rows + checks if checks else rows
        encoded = partial(encode_rows, load=entry.load, attempt=entry.attempt)
        with self._pipeline.answering() as expect:
            expect(len(rows))
            label = f"Loading {entry.file}"
            sending.send(self._pipeline, entry.attempt, rows, encoded, entry, label)


def unload(pipeline: Pipeline, number: int) -> Load:
    pipeline.catch_up()
    withdrawn = _withdraw(pipeline, number)
    tell_the_matchers(pipeline)
    return withdrawn


def _withdraw(pipeline: Pipeline, number: int) -> Load:
    for tries in range(MOST_RACES):
        with pipeline.reading() as connection:
            [(loads, revision)] = scripts.execute(connection, "back_office.counters").fetchall()
            if not 0 < number <= loads:
                known = f"its loads run from 1 to {loads}" if loads else "it has none yet"
                raise InputError(f"the ledger has no load {number}; {known}")
            row = review.first_row(connection, "back_office.one_load", load=number)
            if row["status"] == "unloaded" and not tries:
                return Load(**row, changes="nothing changed, as it was withdrawn already")
            if row["status"] == "unloaded":
                return Load(**row, changes=review.withdrawal(connection, number, row["kind"]))
            review.check_withdrawal(connection, number, row["source"])
        entry = encode(commands.Unload(time=0, load=number, revision=revision))
        with pipeline.answering():
            batch = command_batch([entry], f"unload-{number}", revision)
            pipeline.shards[LOADS_SHARD].commands.send(batch)
    raise LedgerError(f"other loads came first {MOST_RACES} times; try again")
