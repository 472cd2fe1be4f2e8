"""Settings are kept as the event that last stated them."""

from typing import Any

from strikebook.schemas.wire import Command, Event


def amended(old: Event | None, command: Command, **overrides: object) -> dict[str, Any]:
    """The old record's fields, overlaid with those that the command names."""
    fields = {} if old is None else old.as_dict()
    fields.update({name: value for name, value in command.as_dict().items() if value is not None})
    fields.update(overrides)
    return fields
