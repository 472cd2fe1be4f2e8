import click

from ops.benchmark import (
    gateway,
    growth,
    in_memory,
    loads,
    local,
    matcher,
    older_schemas,
    on_kafka,
    proof,
    reports,
    scale,
    shards,
    simulation,
    viewer,
    years,
)
from ops.benchmark.harness import print_machine

PARTS = {
    "local": (local.compare, 1_000_000),
    "shards": (shards.compare, 1_000_000),
    "scale": (scale.compare, 1_000_000),
    "matcher": (matcher.compare, 100_000),
    "market": (in_memory.compare, 300_000),
    "simulation": (simulation.compare, 300_000),
    "growth": (growth.compare, 1_000_000),
    "older": (older_schemas.compare, 1_000_000),
    "kafka": (on_kafka.compare, 1_000_000),
    "gateway": (gateway.compare, 50_000),
    "viewer": (viewer.compare, 1_000_000),
    "reports": (reports.compare, 1_000_000),
    "loads": (loads.compare, 1_000_000),
    "statement": (loads.ten_times, 1_000_000),
    "proof": (proof.compare, 1_000_000),
    "years": (years.compare, 1_000),
}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--commands", type=int, help="In place of each part's own number.")
@click.option("--rounds", default=3, show_default=True)
@click.option("--plain", is_flag=True, help="Only the plain flow, beside pyorderbook.")
def main(parts: tuple[str, ...], commands: int | None, rounds: int, plain: bool) -> None:
    """Time Strikebook beside its peers. With no PARTS, run them all."""
    print_machine()
    if plain:
        local.compare(commands or PARTS["local"][1], rounds, plain=True)
    for name in parts or (() if plain else PARTS):
        compare, usual = PARTS[name]
        print(f"\n{name}")
        compare(commands or usual, rounds)


main()
