"""The Python API. DuckDB and Arrow are imported on first use, as they take half a second."""

import datetime
import os
import re
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, Unpack

from strikebook.history import copying, replaying, status
from strikebook.history.checkpoints import Author, matched
from strikebook.history.replaying import Replay
from strikebook.history.status import Status
from strikebook.intake import submitting
from strikebook.intake.submitting import Submission
from strikebook.logs import layout
from strikebook.logs.base import Shard
from strikebook.logs.derived import deriving
from strikebook.producers.files.options import Options, Spelling
from strikebook.schemas.errors import InputError, LogWarning, StaleWarning, ZoneWarning
from strikebook.schemas.notices import ZoneNotice
from strikebook.schemas.values import zones
from strikebook.schemas.values.times import calendar_date, parse_date
from strikebook.services import matching, running
from strikebook.services.checkpointing import Checkpointer, Closes, author
from strikebook.services.pipeline import Pipeline
from strikebook.services.running import Run
from strikebook.services.supervision import served
from strikebook.support.progress import Meter, silent
from strikebook.support.signing import Signers
from strikebook.support.zone import chosen_zone

if TYPE_CHECKING:
    import pyarrow

    from strikebook.back_office.filing import Filing
    from strikebook.back_office.loading import Load
    from strikebook.inquiry.explain.explanation import Explanation
    from strikebook.inquiry.what_if_changes import WhatIf
    from strikebook.producers.files.opening import Input
    from strikebook.proof.bundle import Evidence
    from strikebook.proof.known_at import Reading
    from strikebook.proof.signatures import Verification
    from strikebook.research.market import Market
    from strikebook.services.exporting import Export

Date = str | datetime.date
KnownAt = int | str | datetime.datetime


class Ledger:
    """A ledger's logs and projections. Get one from `Ledger.open`."""

    def __init__(self, folder: Path, meter: Meter, zone: str | None = None) -> None:
        self.folder = folder
        self.zone = chosen_zone(zone)
        self._meter = meter
        self._settings = layout.load(folder)
        self._shards = layout.open_shards(folder, self._settings)
        self._pipeline = Pipeline(folder, self._shards, meter, _warn)

    @classmethod
    def open(
        cls,
        folder: str | os.PathLike[str],
        *,
        create: bool = True,
        zone: str | None = None,
        meter: Meter = silent,
    ) -> Self:
        """Open the ledger in `folder`, making a local one there if there is none.

        With a `zone`, times come out marked with it, and unmarked input is read in it. Without one,
        they come out as unmarked UTC, and unmarked input is New York's.

        `meter` hears how long work is going; the command line draws its progress bars with it.
        """
        path, zone = Path(folder), chosen_zone(zone)
        if create and not layout.exists(path):
            layout.create(path, layout.Request())
        return cls(path, meter, zone)

    @classmethod
    def init(
        cls,
        folder: str | os.PathLike[str],
        *,
        kafka: str | None = None,
        topic_prefix: str | None = None,
        shards: int | None = None,
        kafka_config: str | os.PathLike[str] | None = None,
        edition: int | None = None,
        repair: bool = False,
        zone: str | None = None,
        meter: Meter = silent,
    ) -> Self:
        """Make a ledger, or attach to the one that Kafka has under `topic_prefix`.

        `kafka` is the bootstrap servers, and `kafka_config` a file of TLS and SASL settings. A new
        ledger takes the latest `edition` of the rules unless it is given another. `repair` rebuilds
        a meta or receipts topic that Kafka has lost.
        """
        request = layout.Request(kafka, topic_prefix, shards, kafka_config, edition)
        layout.create(Path(folder), request, repair)
        return cls(Path(folder), meter, zone)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Release the logs. Every call has already made its own work durable."""
        for shard in self._shards:
            shard.close()

    def run(
        self,
        inputs: "Input | Iterable[Input]",
        *,
        by: str | None = None,
        note: str | None = None,
        **options: Unpack[Options],
    ) -> Run:
        """Submit the inputs, match their commands, and bring the projections up to date.

        Every call that changes the ledger ends with a checkpoint, which records `by` and `note`.
        """
        self._require_real()
        submit = partial(self._submit, inputs, options)
        with self._checkpointed(author("run", by, note)):
            return running.run(self._pipeline, submit, infers=bool(options.get("infer")))

    def submit(self, inputs: "Input | Iterable[Input]", **options: Unpack[Options]) -> Submission:
        """Check paths, tables and dicts whole, then append the rows that the ledger lacks.

        The options are the command line's flags, such as `infer=True` or `date_order="dmy"`.
        """
        return self._submit(inputs, options, lambda rows: None)

    def load(
        self,
        kind: str,
        inputs: "Input | Iterable[Input]",
        *,
        date: Date | None = None,
        source: str = "default",
        account: str | None = None,
        map: Mapping[str, str] | None = None,
        layout: str | os.PathLike[str] | None = None,
        replace: bool = False,
        dry_run: bool = False,
        ignore: Iterable[str] = (),
        limit_unit: str | None = None,
        by: str | None = None,
        note: str | None = None,
        **spelling: Unpack[Spelling],
    ) -> "list[Load]":
        """Check files of one kind, such as holdings or fills, whole, and record each as one load.

        A table or a run of dicts counts as one file. The arguments are the command line's flags,
        and `map` gives a column for a field.
        """
        from strikebook.back_office import loading
        from strikebook.producers.back_office import files, requests

        self._require_real()
        day = _day_if_any(date)
        spelling["zone"] = spelling.get("zone") or self.zone
        request = requests.request(
            kind, day, account, map or {}, spelling, layout, ignore, limit_unit
        )
        source, who = requests.checked_name("--source", source), author("load", by, note)
        with self._pipeline.preparing():
            read = files.read_files(inputs, request, self._meter)
        for each in read:
            _warn_of_zones(each.notices)
        with self._back_office(who, dry_run) as made:
            return loading.load(self._pipeline, read, source, replace, dry_run, made)

    def load_feeds(
        self,
        feeds: str | os.PathLike[str],
        folder: str | os.PathLike[str],
        *,
        replace: bool = False,
        dry_run: bool = False,
        on_load: "Callable[[Load], None] | None" = None,
        by: str | None = None,
        note: str | None = None,
    ) -> "list[Load]":
        """Load each new file in `folder` that fits one of the feeds in the TOML file `feeds`.

        If any is refused, the others are still loaded, and then the error names each refusal.
        `on_load` hears of each file as it is done.
        """
        from strikebook.back_office.feeds import Folder
        from strikebook.producers.back_office import profiles

        self._require_real()
        described = [
            each._replace(replace=each.replace or replace, dry_run=each.dry_run or dry_run)
            for each in profiles.read(feeds, self.zone)
        ]
        done: list[Load] = []

        def hear(load: "Load") -> None:
            _warn_of_zones(load.notices)
            done.append(load)
            if on_load is not None:
                on_load(load)

        with self._back_office(author("load", by, note), dry_run) as made:
            Folder(self._pipeline, Path(folder), hear, made).load(Path(feeds), described)
        return done

    def loads(self) -> "pyarrow.Table":
        """One row a load, with its status, and who made it and when."""
        from strikebook.proof import listing

        with self._pipeline.reading() as connection:
            table = listing.loads(connection, listing.if_sound(self.folder, self._shards))
        return self._shown(table)

    def checkpoints(self) -> "pyarrow.Table":
        """One row a checkpoint. `schema.metadata` has `notices` of what is unsigned."""
        from strikebook.proof import listing

        return self._shown(listing.listed(self.folder, self._shards))

    def unload(self, load: int, *, by: str | None = None, note: str | None = None) -> "Load":
        """Withdraw a load. One that it had replaced is in force again."""
        from strikebook.back_office import loading

        with self._back_office(author("unload", by, note)):
            return loading.unload(self._pipeline, load)

    def acknowledge(
        self,
        date: Date,
        note: str,
        *,
        check: str | None = None,
        account: str | None = None,
        by: str | None = None,
    ) -> "pyarrow.Table":
        """Close the day's open checks, or those of one kind or account, and return them.

        The note is recorded in the log. A check comes back if its facts change.
        """
        from strikebook.back_office import acknowledging

        who = author("acknowledge", by, note)
        if who.note is None:
            cause = "is blank, and should say why the checks need no correction"
            raise InputError(f"--note {note!r} {cause}")
        with self._back_office(who):
            return acknowledging.acknowledge(self._pipeline, _day(date), who.note, check, account)

    def finalize(
        self, date: Date, *, allow_gap: bool = False, by: str | None = None, note: str | None = None
    ) -> str:
        """Make the reports of `date` and all earlier days final. Returns the ledger's digest."""
        from strikebook.back_office import finalizing

        with self._back_office(author("finalize", by, note)):
            finalizing.finalize(self._pipeline, _day(date), allow_gap)
        return self.status().digest

    def file(
        self,
        date: Date,
        into: str | os.PathLike[str],
        *,
        allow_gap: bool = False,
        by: str | None = None,
        note: str | None = None,
    ) -> "Filing":
        """Record the records that the clearing house is owed, and write them as FIXML in `into`.

        It makes the day final. Called again for that day, it writes the same bytes.
        """
        from strikebook.back_office import filing

        day = _day(date)
        with self._back_office(author("file", by, note)):
            filing.prepare(Path(into))
            draft = filing.record(self._pipeline, day, allow_gap)
        return draft.write(Path(into))

    def filings(
        self, date: Date | None = None, *, known_at: KnownAt | None = None
    ) -> "pyarrow.Table":
        """Each record that was sent, or those of one day's filing, and whether it stands."""
        from strikebook.projections.definition import scripts

        day = None if date is None else calendar_date(_day(date))
        with self._reading(known_at) as then:
            table = scripts.table(then.connection, "filing.statuses", day=day)
        return self._shown(then.marked(table))

    def match(
        self,
        *,
        shard: int | None = None,
        follow: bool = False,
        live: bool = False,
        standby: bool = False,
        stop: threading.Event | None = None,
        metrics: str | None = None,
        by: str | None = None,
        note: str | None = None,
    ) -> int:
        """Answer the commands that are waiting, and return how many they were.

        With `follow` it goes on until `stop` is set, and with `live` it also fires timers by the
        wall clock. A `standby` takes over only from a matcher that has stopped answering.
        Any service can serve /metrics and /health at `metrics`, which is HOST:PORT.
        """
        chosen = self._chosen(shard)
        is_a_service, stop = follow or live or standby, stop or threading.Event()
        who = author("match", by, note)
        with served(metrics, self.folder, is_a_service):
            if is_a_service:
                from strikebook.services import following

                clock, closes = time.time_ns if live else None, Closes(self.folder, who)
                return following.follow(
                    self.folder, self._shards, chosen, clock, standby, stop, closes
                )
            before = sum(matched(chosen))  # mending a checkpoint can match some too
            with self._checkpointed(who):
                matching.catch_up(self.folder, self._shards, chosen, self._meter)
            return sum(matched(chosen)) - before

    def project(
        self,
        *,
        rebuild: bool = False,
        follow: bool = False,
        stop: threading.Event | None = None,
        metrics: str | None = None,
    ) -> int:
        """Load new events into the projections, and return how many they were.

        With `follow` it goes on until `stop` is set.
        """
        from strikebook.services import projecting

        with served(metrics, self.folder, follow):
            if follow:
                stop, restore = stop or threading.Event(), self._pipeline.restore
                return projecting.follow(self.folder, self._shards, rebuild, stop, restore)
            if not rebuild:
                self._pipeline.restore()
            return projecting.catch_up(self.folder, self._shards, rebuild, self._meter)

    def publish(
        self,
        registry: str,
        *,
        personal_data: bool = False,
        follow: bool = False,
        stop: threading.Event | None = None,
        metrics: str | None = None,
    ) -> int:
        """Copy new events to a Kafka topic for each type, and return how many they were.

        `registry` is a schema registry's address. Names, addresses and tax ids go only with
        `personal_data`. With `follow` it goes on until `stop` is set.
        """
        from strikebook.services.publishing import Publisher

        publisher = Publisher(self.folder, self._shards, registry, personal_data)
        with served(metrics, self.folder, follow):
            return publisher.follow(stop or threading.Event()) if follow else publisher.catch_up()

    def gateway(
        self,
        clients: Mapping[str, str] | None = None,
        *,
        listen: str | None = None,
        config: str | os.PathLike[str] | None = None,
        infer: bool = False,
        clock: str | datetime.datetime | None = None,
        stop: threading.Event | None = None,
        metrics: str | None = None,
        by: str | None = None,
        note: str | None = None,
    ) -> None:
        """Take orders by FIX until `stop` is set. `clients` gives the member of each comp id."""
        from strikebook.gateway import server
        from strikebook.gateway.config import configure

        self._require_real()
        settings = configure(clients or {}, listen, config)
        start, who = None if clock is None else str(clock), author("gateway", by, note)
        stop = stop or threading.Event()
        with served(metrics, self.folder):
            server.serve(self.folder, settings, infer, start, self.zone, who, stop)

    def copy(
        self,
        into: str | os.PathLike[str],
        *,
        kafka: str | None = None,
        topic_prefix: str | None = None,
        kafka_config: str | os.PathLike[str] | None = None,
    ) -> str:
        """Copy the logs into a new ledger, in a folder or on Kafka. Returns their digest.

        If it is interrupted, calling it again adds the rest.
        """
        shards, edition = len(self._shards), self._settings.edition
        request = layout.Request(kafka, topic_prefix, shards, kafka_config, edition)
        return copying.copy(
            self._shards, self.folder, Path(into), request, self._settings, self._meter
        )

    def export(
        self,
        into: str | os.PathLike[str],
        *,
        shard: int | None = None,
        follow: bool = False,
        every: float | None = None,
        stop: threading.Event | None = None,
        metrics: str | None = None,
    ) -> "Export":
        """Write every public table as Parquet. Run again, it writes only what has changed.

        With `shard` or `follow` it adds the `log` tables alone, straight from the events, to a
        dataset that several machines can share. With `follow` it goes on until `stop` is set, and
        writes files `every` so many seconds.
        """
        from strikebook.services import dataset, exporting

        zone, hypothesis = self.zone or zones.UTC, self._settings.hypothesis
        if every is not None and not (follow and every >= 0):
            raise InputError("--every is a number of seconds, for use with --follow")
        with served(metrics, self.folder, follow):
            if follow or shard is not None:
                writer = dataset.Dataset(Path(into), self._shards, self._chosen(shard), hypothesis)
                if follow:
                    return writer.follow(every, stop or threading.Event())
                return writer.catch_up(self._meter, _warn)
        with self._pipeline.reading() as connection:
            return exporting.export(connection, Path(into), zone, hypothesis, self._meter)

    def status(self) -> Status:
        """How much the logs hold, how far matching and projecting lag, and the digest."""
        return status.status(self.folder, self._shards, self._settings.hypothesis)

    def replay(self, *, date: Date | None = None, expect: str | None = None) -> Replay:
        """Match the commands again, or one day's. Any difference raises VerificationError."""
        day, expect = _day_if_any(date), _digest_if_any(expect)
        return replaying.replay(self.folder, self._shards, day, expect, self._meter)

    def verify(
        self, *, digest: str | None = None, signers: str | os.PathLike[str] | None = None
    ) -> "Verification":
        """Replay, and check the checkpoints, the snapshots and the projections against the log.

        `digest` is one that the ledger must once have had. `signers` is an `allowed_signers` file
        with the key of the latest checkpoint. The first difference raises VerificationError.
        """
        from strikebook.proof import verifying

        digest, known = _digest_if_any(digest), None if signers is None else Signers(signers)
        return verifying.verify(self.folder, self._shards, digest, known, self.zone, self._meter)

    @staticmethod
    def verify_bundle(
        bundle: str | os.PathLike[str], *, signers: str | os.PathLike[str] | None = None
    ) -> "Verification":
        """Check the manifest and the signatures of a file from `evidence`. It needs no ledger."""
        from strikebook.proof.bundle import verify

        return verify(Path(bundle), None if signers is None else Signers(signers))

    def evidence(
        self,
        output: str | os.PathLike[str],
        *,
        holder: str | None = None,
        from_: Date | None = None,
        to: Date | None = None,
        trade: int | str | None = None,
        member: str | None = None,
    ) -> "Evidence":
        """Write a signed zip file about a `holder` over some days, or a `trade` for a `member`."""
        from strikebook.proof import evidence, of_a_holder, of_a_trade

        if self._settings.hypothetical:
            raise InputError(f"{self.folder} is a what-if, and so is evidence of nothing")
        of_days = (holder, from_, to)
        with self._pipeline.reading() as connection:
            if trade is not None and of_days == (None, None, None):
                gather = of_a_trade.Request(connection, str(trade), member, self.zone).gather
            elif holder is not None and from_ and to and (trade, member) == (None, None):
                days = _day(from_), _day(to)
                gather = of_a_holder.Request(connection, holder, *days, self._meter).gather
            else:
                raise InputError(
                    "evidence takes --holder, --from and --to; or --trade and --member"
                )
        return evidence.make(self._pipeline, Path(output), gather)

    def book(
        self, series: str, at: int | str | datetime.datetime | None = None, *, venue: str = "ISE"
    ) -> "pyarrow.Table":
        """Every order and quote in a series or strategy: at a time, after event `at`, or now."""
        from strikebook.inquiry.order_book import ladder

        return self._shown(ladder(self._shards, series, at, venue, self.zone))

    def market(
        self, at: int | str | datetime.datetime | None = None, *, infer: bool = True
    ) -> "Market":
        """The market in memory: at a time, at the start of a date, after event `at`, or now.

        `at=0` is the very beginning. Its `play` goes on with the recorded commands, and the ledger
        never changes. `infer` admits the members and accounts that `send` names.
        """
        from strikebook.research.market import Market

        if at is None and (lag := self.status().match_lag):
            _warn(status.not_covered(lag))
        ledger = self.folder, self._shards, self._settings
        return Market._recorded(*ledger, at, infer, self.zone)  # noqa: SLF001

    def explain(self, trade_id: int | str) -> "Explanation":
        """Who was at a trade's price, and how the rules shared the order among them."""
        from strikebook.inquiry.explain import explanation, parties

        with self._pipeline.reading() as connection:
            allocation = explanation.find(connection, str(trade_id))
        shard = self._shards[allocation.trade["shard"]]
        return explanation.explain(
            allocation, parties.scene(shard, allocation), self.zone or zones.NEW_YORK
        )

    def reconcile(
        self,
        logs: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
        *,
        clients: Mapping[str, str] | None = None,
        logged_only: bool = False,
    ) -> "pyarrow.Table":
        """A row for each order, or leg, whose fills in these FIX logs are not the ledger's.

        `clients` gives the member of a comp id. `schema.metadata` has a summary.
        """
        from strikebook.inquiry import reconciling
        from strikebook.producers.fix.executions import Executions
        from strikebook.producers.fix.logs import read_logs

        def tell(notice: str) -> None:
            warnings.warn(notice, LogWarning, stacklevel=2)

        paths = [os.fspath(p) for p in ([logs] if isinstance(logs, str | os.PathLike) else logs)]
        found = Executions(read_logs(paths, tell), clients or {}, tell)
        flag = [] if self.folder == Path("ledger") else ["--ledger", str(self.folder)]
        with self._pipeline.reading() as connection:
            return self._shown(reconciling.reconcile(connection, found, logged_only, flag, tell))

    def what_if(self, parameters: Mapping[str, object], into: str | os.PathLike[str]) -> "WhatIf":
        """Run the matched commands into a new ledger, with these parameters in force throughout.

        A name is a field of `class` or `exchange`, such as `edition`. Participants' reactions are
        not modelled.
        """
        from strikebook.inquiry import what_if, what_if_changes

        with deriving(folder := Path(into), "a what-if needs a new folder"):
            shards = what_if.prepare(self._shards, self._settings, parameters, folder, self._meter)
            with Ledger(folder, self._meter) as other:
                with other._pipeline.answering() as expect:
                    expect(sum(each.end.commands for each in shards))
                return what_if_changes.compare(shards, self._pipeline, other._pipeline)

    def sql(
        self, query: str, parameters: Any = None, *, known_at: KnownAt | None = None
    ) -> "pyarrow.Table":
        """Read the projections. `parameters` fill the query's `?` or `$name` places."""
        from strikebook.projections.reading import queries

        with self._reading(known_at) as then:
            table = then.marked(queries.query(then.connection, query, parameters, self.zone))
        return self._shown(table, is_labelled=True)

    def frame(
        self,
        query: str,
        parameters: Any = None,
        *,
        library: str | None = None,
        known_at: KnownAt | None = None,
    ) -> Any:
        """Like `sql`, but gives a dataframe in which prices are floats and times have a zone.

        `library` is pandas or polars. Without it, it is the first of those that is installed.
        """
        from strikebook.inquiry.display import frames
        from strikebook.projections.reading import clocks

        table = self.sql(query, parameters, known_at=known_at)
        return frames.frame_of(clocks.in_zone(table, self.zone), library)

    def report_positions(
        self,
        date: Date,
        *,
        snapshot: bool = False,
        exclusions: bool = False,
        restated: bool = False,
        known_at: KnownAt | None = None,
    ) -> "pyarrow.Table":
        """Rule 415(a) for a business day: its changes, all that is reportable, or what is left out.

        `restated` gives the snapshot by all that is known now, even if the day is final. Every
        report's `schema.metadata` has the digest and the events that it stands on, and warnings.
        `known_at` gives any report by what was known at a checkpoint's number, or at a time.
        """
        name = "position_snapshot" if snapshot or restated else "position_report"
        return self._report(
            "position_exclusions" if exclusions else name, date, known_at, restated=restated
        )

    def report_checks(
        self, date: Date, *, restated: bool = False, known_at: KnownAt | None = None
    ) -> "pyarrow.Table":
        """What a careful analyst would query before filing that day's reports."""
        return self._report("check_report", date, known_at, restated=restated)

    def report_corrections(self, *, known_at: KnownAt | None = None) -> "pyarrow.Table":
        """Each option position and breach of a final day that is now known to be otherwise."""
        from strikebook.projections.reading import filing

        with self._reading(known_at) as then:
            table = filing.corrections(then.connection, self._settings.hypothesis)
        return self._shown(then.marked(table))

    def report_limits(
        self,
        date: Date | None = None,
        *,
        all_holders: bool = False,
        intraday: bool = False,
        from_: Date | None = None,
        to: Date | None = None,
        holder: str | None = None,
        above: float | None = None,
        restated: bool = False,
        known_at: KnownAt | None = None,
    ) -> "pyarrow.Table":
        """Rules 412 and 413: breaches at the close, or each as it began during the day.

        It is for one `date`, or for the business days `from_` one `to` another. `above` lists the
        sides that use more than that percentage of their limit.
        """
        from strikebook.projections.reading.limits import Choice, Limits

        days = [_day(each) for each in (date, from_, to) if each is not None]
        if len(days) != (2 if date is None else 1):
            raise InputError("report limits takes --date, or else both --from and --to")
        choice = Choice(all_holders, intraday, holder, above, restated)
        with self._reading(known_at) as then:
            limits = Limits(then.connection, choice, self._settings.hypothesis)
            table = limits.of_a_range(*days) if date is None else limits.of_a_day(*days)
            return self._shown(then.marked(table))

    def report_hedges(self, date: Date, *, known_at: KnownAt | None = None) -> "pyarrow.Table":
        """Rule 415(b): how each very large position is hedged."""
        return self._report("hedge_report", date, known_at)

    def report_exercises(
        self, date: Date, *, all_holders: bool = False, known_at: KnownAt | None = None
    ) -> "pyarrow.Table":
        """Rule 414: breaches in the five business days that end on `date`."""
        return self._report("exercise_report", date, known_at, breaches_only=not all_holders)

    def report_compliance(self, date: Date, *, known_at: KnownAt | None = None) -> "pyarrow.Table":
        """Each breach of the trading rules that a day's events show, and the surveillance flags."""
        from strikebook.inquiry import compliance

        day, hypothesis = _day(date), self._settings.hypothesis
        with self._reading(known_at) as then:
            table = compliance.report(
                self.folder, then.shards, then.connection, day, hypothesis, self._meter
            )
        return self._shown(then.marked(table))

    def report_day(self, date: Date, *, known_at: KnownAt | None = None) -> str:
        """A closed day as one HTML page, which needs no network."""
        from strikebook.projections.reading import page

        with self._reading(known_at) as then:
            return page.render(then.connection, _day(date), self._settings.hypothesis)

    def audit(
        self,
        member: str | None = None,
        id: str | None = None,
        *,
        date: Date | None = None,
        known_at: KnownAt | None = None,
    ) -> "pyarrow.Table":
        """Every step of the orders that have had this id, or of all orders on a date."""
        from strikebook.projections.reading import audit

        with self._reading(known_at) as then:
            table = audit.orders(then.connection, member, id, _day_if_any(date))
        return self._shown(then.marked(table))

    def audit_positions(
        self,
        account: str | None = None,
        *,
        group: str | None = None,
        series: str | None = None,
        date: Date | None = None,
        known_at: KnownAt | None = None,
    ) -> "pyarrow.Table":
        """The events that made an account's holdings, or a group's, up to the close of `date`."""
        from strikebook.projections.reading import audit

        if (account is None) == (group is None):
            raise InputError("audit takes either --account or --group")
        trail = audit.holdings if group is None else audit.group
        with self._reading(known_at) as then:
            table = trail(then.connection, account or group or "", series, _day_if_any(date))
        return self._shown(then.marked(table))

    def _submit(
        self, inputs: "Input | Iterable[Input]", options: Options, on_checked: Callable[[int], None]
    ) -> Submission:
        self._require_real()
        options["zone"] = options.get("zone") or self.zone
        done = submitting.submit(
            self._shards, self.folder, inputs, options, self._meter, on_checked
        )
        _warn_of_zones(done.notices)
        return done

    def _chosen(self, shard: int | None) -> Sequence[Shard]:
        if shard is not None and not 0 <= shard < len(self._shards):
            raise InputError(f"there is no shard {shard}; the last is {len(self._shards) - 1}")
        return self._shards if shard is None else [self._shards[shard]]

    def _checkpointed(self, who: Author) -> AbstractContextManager[list[int]]:
        if self._settings.hypothetical:
            return nullcontext([])
        return Checkpointer(self.folder, self._shards).around(who)

    def _back_office(self, who: Author, dry_run: bool = False) -> AbstractContextManager[list[int]]:
        self._require_real()
        if dry_run:
            return nullcontext([])
        self._pipeline.require_the_projections()
        return self._checkpointed(who)

    def _require_real(self) -> None:
        if self._settings.hypothetical:
            raise InputError(f"{self.folder} is a what-if, and takes no new commands")

    def _reading(self, known_at: KnownAt | None) -> "AbstractContextManager[Reading]":
        from strikebook.proof.known_at import reading

        return reading(self._pipeline, known_at, self.zone)

    def _report(
        self,
        name: str,
        date: Date,
        known_at: KnownAt | None,
        *,
        breaches_only: bool = False,
        restated: bool = False,
    ) -> "pyarrow.Table":
        from strikebook.projections.reading.reports import Reports

        day = _day(date)
        with self._reading(known_at) as then:
            reports = Reports(then.connection, day, self._settings.hypothesis, restated)
            return self._shown(then.marked(reports.run(name, breaches_only)))

    def _shown(self, table: "pyarrow.Table", is_labelled: bool = False) -> "pyarrow.Table":
        from strikebook.inquiry.display import notebook
        from strikebook.projections.reading import clocks

        table = table if is_labelled else clocks.on_utc(table)
        return notebook.ours(table if self.zone is None else clocks.in_zone(table, self.zone))


def _warn(message: str) -> None:
    warnings.warn(str(message), StaleWarning, stacklevel=2)


def _warn_of_zones(notices: list[str]) -> None:
    """A program seldom reads its notices, and a ZoneNotice means that every time is hours out."""
    for index, notice in enumerate(notices):
        if isinstance(notice, ZoneNotice):
            notices[index] = str(notice)  # some serializers refuse a subclass
            warnings.warn(notices[index], ZoneWarning, stacklevel=3)


def _digest_if_any(text: str | None) -> str | None:
    if text is not None and not re.fullmatch(r"[0-9a-f]{64}", text := text.strip().lower()):
        raise InputError(f"{text!r} is not a digest, which has 64 hexadecimal digits")
    return text


def _day_if_any(date: Date | None) -> int | None:
    return None if date is None else _day(date)


def _day(date: Date) -> int:
    try:
        return parse_date(str(date))
    except ValueError as error:
        raise InputError(f"{str(date)!r} {error}") from None
