"""Agents that trade in a `Market` over links with latency, and sweeps of many such runs.

A simulation is one queue of things that are due: a command that reaches the market, an event that
reaches an agent, or an agent's timer. An agent has only its seat, and never the market, so it knows
nothing that has not come over its link. Fees and profit are the SQL views, on the saved market.
"""
