"""The page that explains a bundle to someone who has never seen Strikebook."""

from collections.abc import Sequence
from textwrap import fill

from strikebook.schemas.display import counted, printable

WIDTH = 96

HOLDER = """\
Evidence on the positions of {holder}, from {first} to {last}

This was made by Strikebook, a ledger that keeps every file and order that it is given, and never
erases one. So it can show each day twice: as it was known that evening, and as it is known now.
Times are UTC.

{summary}

A day's evening is the last checkpoint before 09:30 New York time on the next business day. If the
ledger had none by then, it is the one that made the day final. Failing that, it is the last before
a later day or a correction was loaded. A day that is not final, and that no checkpoint covers, has
no known evening, and is shown as it stands now.

Only this holder's accounts are here. Any text that names another customer reads "{withheld}".

THE FILES

days.csv               For each day: which checkpoint stands for its evening, and why; whether the
                       day was final then; the digest that its reports named; and whether its
                       positions or limits are now known to be otherwise.
evening/, now/         The reports, with all the days in each file:
  positions.csv          every position that was reportable under Rule 415(a)
  changes.csv            the adds, modifies and deletes that were due to be filed (evening only)
  limits.csv             contracts on each side against the position limit, Rule 412
  intraday.csv           each breach of that limit as it began during the day
  hedges.csv             how very large positions were hedged, Rule 415(b)
  exercises.csv          five days' exercises against the limit, Rule 414
  checks.csv             what the ledger doubted about these accounts, and no one had answered
rows/                  What the reports were made from, since the statement before the first day:
  files.csv              each file that was loaded: its SHA-256, who loaded it, when and why, and
                         whether it is still in force
  holdings.csv, fills.csv, accounts.csv, memberships.csv
                         these accounts' rows of those files, with their lines, corrected or not
  contracts.csv, actions.csv, deltas.csv
                         the rows of terms, limits, corporate actions and deltas in their classes
  otc.csv                each OTC position that was entered by a command
  trail.csv              every change to their holdings, by all that is known now
  acknowledgements.csv   the checks that someone closed, and the reason given
  filings.csv            each record that was sent to the clearing house about these days: when, by
                         whom, in which file, and whether it stands, was rejected or was superseded
  rejects.csv            the clearing house's rejects of those records
  on_file.csv            these accounts' rows of its own lists of what it held
"""

TRADE = """\
Evidence on trade {trade}, for {member}

This was made by Strikebook, a ledger that keeps every order, and can run them all again to the same
result. Times in the tables are UTC. Other members are called Party 1, Party 2 and so on, and their
orders are numbered.

THE FILES

explanation.txt        Who was at the trade's price, and how the rules shared the order among them.
allocation.csv         The same as a table, with a row for each party.
orders.csv             Every step of {member}'s own orders that were there, with the market
                       just before each.
quotes.csv             {member}'s own quotes in that series that day, up to the trade.
"""

_CHECKING = """\
checkpoints.csv        Each time that the ledger was added to: who did it, when, and the digest.
checkpoints/           The text of each checkpoint, and its signature if it has one. In each,
                       "previous" is the SHA-256 of the one before.
about.json             What this bundle is, and when it was made.
manifest.sha256        The SHA-256 of every other file.

WHAT IT STANDS ON

{stands}

HOW TO CHECK IT

In the unpacked folder, this shows that no file has changed:

    sha256sum --check manifest.sha256

{signed}"""

_SIGNED = """\
This shows who vouches for the manifest. NAME is the signer's name in allowed_signers, a file of
public keys that you must get from the sender by another way, and never from this bundle:

    ssh-keygen -Y verify -f allowed_signers -I NAME -n strikebook \\
        -s manifest.sha256.sig < manifest.sha256

A checkpoint's signature is checked in the same way. `strikebook verify` on the zip file does all of
this. The signature shows who stands behind these figures. To work them out again takes the ledger.
"""
_UNSIGNED = """\
This bundle is UNSIGNED. So that shows only that it is whole, and not who made it.
"""


def checking(digest: str, checkpoints: int, is_signed: bool, gaps: Sequence[str]) -> str:
    stands = [
        "A digest is a hash of a ledger's whole history. Before this was made, that history was "
        f"replayed, and held against {counted(checkpoints, 'checkpoint')}. Its digest was "
        f"{digest}.",
        *gaps,
    ]
    return _CHECKING.format(stands=paragraphs(stands), signed=_SIGNED if is_signed else _UNSIGNED)


def paragraphs(texts: Sequence[str]) -> str:
    return "\n\n".join(fill(printable(text), WIDTH, break_on_hyphens=False) for text in texts)
