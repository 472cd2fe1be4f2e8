"""One function over a grid of parameters, on many cores or machines."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor, Future
from contextlib import ExitStack
from itertools import product
from typing import TYPE_CHECKING, Any

from strikebook.schemas.errors import InputError
from strikebook.support import workers

if TYPE_CHECKING:
    import pyarrow

Grid = Mapping[str, Any] | Iterable[Mapping[str, Any]]


def sweep(
    function: Callable[..., Any], grid: Grid, executor: Executor | None = None
) -> "pyarrow.Table":
    """Call `function` with each point of the grid as its keywords, and return one table.

    `grid` has a list for each keyword, and gives every combination. It may also be a list of dicts.
    The function returns a number, a dict, a list of dicts, or a table. Its rows follow their
    point's own columns, in the grid's order. The calls run on all cores, or on any `executor`.
    """
    import pyarrow as pa

    from strikebook.inquiry.display.frames import column_of

    if not (points := _points(grid)):
        raise InputError("the grid has no points")
    with ExitStack() as stack:
        futures: list[Future[pa.Table]] = []
        if executor is None:
            # Unlike the standard library's, it takes a notebook's functions, and never forks.
            from loky import ProcessPoolExecutor

            executor = pool = ProcessPoolExecutor(workers.cores(len(points)))
            stack.callback(pool.shutdown, kill_workers=True)
        else:
            stack.callback(lambda: [future.cancel() for future in futures])
        futures += [executor.submit(_rows, function, point) for point in points]
        tables = [future.result() for future in futures]
    places = pa.array([n for n, table in enumerate(tables) for _ in range(len(table))], pa.int64())
    try:
        whole = pa.concat_tables(tables, promote_options="permissive")
    except (pa.ArrowInvalid, pa.ArrowTypeError) as error:
        raise InputError(f"the function's results do not fit in one table: {error}") from None
    names = dict.fromkeys(name for point in points for name in point)
    own = {name: column_of([point.get(name) for point in points]).take(places) for name in names}
    return pa.table(own | dict(zip(whole.column_names, whole.columns, strict=True)))


def _points(grid: Grid) -> list[dict[str, Any]]:
    if not isinstance(grid, Mapping):
        return [dict(point) for point in grid]
    axes = [v if isinstance(v, Iterable) and not isinstance(v, str) else [v] for v in grid.values()]
    return [dict(zip(grid, values, strict=True)) for values in product(*axes)] if grid else []


def _rows(function: Callable[..., Any], point: dict[str, Any]) -> "pyarrow.Table":
    import pyarrow as pa

    from strikebook.inquiry.display.frames import column_of

    try:
        result = function(**point)
    except Exception as error:
        error.add_note(f"at the grid's point {point}")
        raise
    if hasattr(result, "__arrow_c_stream__"):
        return pa.table(result).replace_schema_metadata()
    rows = result if isinstance(result, list) else [result]
    rows = [row if isinstance(row, Mapping) else {"result": row} for row in rows]
    names = dict.fromkeys(name for row in rows for name in row)
    return pa.table({name: column_of([row.get(name) for row in rows]) for name in names})
