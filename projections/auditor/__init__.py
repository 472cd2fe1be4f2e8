"""Checks trades against the books that the events imply. It shares no code with the matcher.

The matcher's tests each check one mechanism, and wrong fills hide where two meet. So the auditor
states what must hold of any trade, and works out each share again from its own books. It reports
only what the events prove, so a finding is a fault in the matcher or in the auditor, and never
noise.
"""
