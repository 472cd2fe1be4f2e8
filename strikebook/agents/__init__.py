"""Stock agents: a market maker, noise traders and informed traders, around a simulated stock.

They all price from that one stock, so strikes move together. They trade from 09:30 to the close.
"""

from strikebook.agents.stock import Stock
from strikebook.agents.traders import Informed, Maker, Noise

__all__ = ["Informed", "Maker", "Noise", "Stock"]
