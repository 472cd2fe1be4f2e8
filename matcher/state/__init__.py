"""All that the matcher remembers, and its journal. Nothing here applies a rule.

A command should cost in proportion to what it touches, so the rules never search a whole book:

- A series gets its books at its first order or quote.
- A long queue keeps a ranking by size, and pro-rata reads only the top of that.
- A hidden order is tried only if the other side could fill it, and only one of each size.
- Hidden orders on both sides are tried again only if a newcomer could be of use to them.
- A book ranks its barred prices, and the legging orders that it could show.
- Each class knows where each maker has quoted, and how much.

With any new loop, add the input that would make it slow to ops/benchmark/shapes.py.
"""
