"""What each mechanism does when its exposure has run its time."""

from strikebook.matcher import rules
from strikebook.matcher.allocation import Allocator, ByRule713, WithoutCustomerPriority
from strikebook.matcher.book import Exposure
from strikebook.matcher.exchange import Exchange
from strikebook.matcher.execution import FLASHED, dispose
from strikebook.matcher.exposure import reveal_responses
from strikebook.matcher.sweeping import sweep
from strikebook.matcher.withdrawal import drop_responses, end_exposure
from strikebook.schemas.enums import Mechanism, Tier


def finish(exchange: Exchange, exposure: Exposure) -> None:
    """Emits exposure_ended, the trades, cancelled for spare responses, then the balance's fate."""
    order = exposure.order
    end_exposure(exchange, exposure, rules.EXPOSURE_OVER)
    reveal_responses(exchange, exposure)
    allocator: Allocator = ByRule713(order, has_entitlements=False)
    if exposure.terms.mechanism is Mechanism.COMPLEX_EXPOSURE:
        allocator = WithoutCustomerPriority(Tier.TIME)  # whatever the class's usual method
    sweep(exchange, order, allocator)
    drop_responses(exchange, exposure)
    dispose(exchange, order, FLASHED)
