"""The scanners give what `RowEncoder` gives: the same entries, or the same error."""

import csv
import io
import json
from itertools import chain

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from strikebook.producers.files import formats
from strikebook.producers.simulator import simulate
from strikebook.producers.streams import rows, scanning, sources
from strikebook.producers.streams.sources import FileSource
from strikebook.producers.streams.writing import write_rows
from strikebook.schemas.errors import InputError

DAY = list(simulate(5, 1200))
ONE_OF_EACH = [*{each["type"]: each for each in DAY}.values(), *DAY[600:620]]
NAMES = ["type", "Type", "time", "id", "ID", "qty", "Bid Size", "note", "strike", "edition", ""]
VALUES = [None, "", " ", True, 7, 1.5, -1, "7", "1,000", "1.000", "1,5", "order", "Quote", "time"]
VALUES += [[], ["A"], ["A", "B"], {}, 'a"b', "a\\", "é", "a\tb", '="7"', '","qty":"9', "x" * 300]
VALUES += ["2014-06-05T10:00:00", "2014-06-05 14:00:00.000000001", "5/6/2014 10:00", '"type"']
VALUES += [
    0,
    "0",
    "007",
    "1.",
    ".5",
    "1.25",
    "1.2345",
    "1.23456",
    "1.2.3",
    " 7",
    "7 ",
    "a\nb",
    False,
]
VALUES += [10**9 - 1, 10**9 + 1, 10**13, "true", "null", "a;b", "xyz140719c00050000", 2.125]
OPTIONS = st.fixed_dictionaries(
    {"infer": st.booleans(), "ignore_extra": st.booleans()},
    optional={"zone": st.just("UTC"), "decimal": st.sampled_from(["point", "comma"])},
)


@pytest.fixture(autouse=True, scope="module")
def scanned_even_if_interpreted():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scanning, "IS_COMPILED", True)
        yield


@st.composite
def members(draw):
    """A real row's names and values, with a few lost, added, repeated or moved."""
    pairs = list(draw(st.sampled_from(ONE_OF_EACH)).items())
    for _ in range(draw(st.sampled_from([0, 0, 0, 1, 1, 2]))):
        place = draw(st.integers(0, len(pairs) - 1))
        name, value = pairs[place]
        change = draw(st.sampled_from(["lose", "move", "rename", "set", "repeat", "add"]))
        if change in ("lose", "move", "rename", "set") and len(pairs) > 1:
            del pairs[place]
        name = draw(st.sampled_from(NAMES)) if change in ("rename", "add") else name
        value = draw(st.sampled_from(VALUES)) if change in ("set", "repeat", "add") else value
        if change != "lose":
            pairs.insert(draw(st.integers(0, len(pairs))), (name, value))
    return pairs


@st.composite
def json_line(draw):
    comma, colon = draw(st.sampled_from([(",", ":"), (", ", ": "), (" ,", "\t:")]))
    is_ascii = draw(st.booleans())
    texts = [
        json.dumps(name) + colon + json.dumps(value, ensure_ascii=is_ascii)
        for name, value in draw(members())
    ]
    line = "{" + comma.join(texts) + "}"
    if draw(st.integers(0, 7)) == 0:
        place = draw(st.integers(1, len(line)))
        noise = draw(st.sampled_from(["", ",", '"', "\\", "}", " ", "\x01", "\\u0041"]))
        line = line[:place] + noise + line[place + draw(st.integers(0, 1)) :]
    return line + draw(st.sampled_from(["\n", "\n", "\r\n", "\n\n", " \n", "\r", ""]))


def outcome(path, options):
    source = FileSource(options, None, str(path))
    try:
        return list(chain.from_iterable(source.encoded())), source.notices
    except InputError as error:
        return str(error)


def require_the_same(path, options):
    quickly = outcome(path, options)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scanning, "IS_COMPILED", False)
        patch.setattr(formats, "_BLOCK_SIZE", 0)  # in a block, two objects may share a line
        assert outcome(path, options) == quickly


@settings(max_examples=300)
@given(st.lists(json_line(), min_size=1, max_size=3), OPTIONS)
def test_json_lines(tmp_path_factory, lines, options):
    # The rows before them teach the scanner their names.
    known = "".join(json.dumps(each, separators=(",", ":")) + "\n" for each in ONE_OF_EACH[-8:])
    path = tmp_path_factory.getbasetemp() / "scanned.jsonl"
    path.write_text(known + "".join(lines * 3), "utf-8", newline="")
    require_the_same(path, options)


@settings(max_examples=300)
@given(st.lists(members(), min_size=1, max_size=3), OPTIONS, st.sampled_from(",;\t"), st.data())
def test_csv(tmp_path_factory, pairs, options, delimiter, data):
    table = [dict(each) for each in pairs]
    header = list(dict.fromkeys(chain(["time", "member"], *table)))
    lines = [[each.get(name) for name in header] for each in table]
    odd = [header, [], [""] * len(header), lines[0][:-1], [*lines[0], ""], [*lines[0], "7"]]
    lines += data.draw(st.lists(st.sampled_from(odd), max_size=1))
    quoting = data.draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer = csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=quoting)
    writer.writerows([header, *lines, *lines, *lines])
    path = tmp_path_factory.getbasetemp() / "scanned.csv"
    path.write_text(text.getvalue(), "utf-8", newline="")
    require_the_same(path, options)


@pytest.mark.parametrize("name", ["day.jsonl", "day.csv"])
def test_few_lines_of_a_usual_day_are_odd(tmp_path, monkeypatch, name):
    with (path := tmp_path / name).open("wb") as file:
        write_rows(DAY, file, name)
    odd = []

    def counting(*arguments):
        table = formats.read_table(*arguments)
        rows_of = table.unparsed.rows_of
        noted = table.unparsed._replace(rows_of=lambda *line: odd.append(line) or rows_of(*line))
        return table._replace(unparsed=noted)

    monkeypatch.setattr(sources, "read_table", counting)
    assert outcome(path, {})[0] == list(map(rows.RowEncoder().encode, DAY))
    assert len(odd) < len(DAY) / 25


@pytest.mark.parametrize("name", ["day.jsonl", "day.csv"])
@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r", b"\n\n "])
def test_skipping_counts_rows_and_not_lines(tmp_path, monkeypatch, name, end):
    monkeypatch.setattr(formats, "_BLOCK_SIZE", 300)
    write_rows(DAY[:40], file := io.BytesIO(), name)
    (path := tmp_path / name).write_bytes(file.getvalue().replace(b"\n", end))
    monkeypatch.setattr(sources, "ROWS_PER_CHUNK", 7)
    chunks = list(FileSource({}, None, str(path)).encoded())
    assert list(FileSource({}, None, str(path)).encoded(2)) == chunks[2:]
    assert sum(map(len, chunks)) == 40
