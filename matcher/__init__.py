"""The matcher: a pure function from state and a command to state and events.

`engine` dispatches; each mechanism has a module of its own, whose docstring cites its rules.
"""
