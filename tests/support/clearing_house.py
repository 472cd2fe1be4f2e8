"""A model of the clearing house. It knows only the FIXML that it is sent."""

import random
from collections import defaultdict
from xml.etree import ElementTree

ADD, MODIFY, DELETE = "123"
ACCOUNT, GROUP = "89", "87"
STRAY = "XYZ140719C00999000"


def messages(path):
    [batch] = ElementTree.parse(path).getroot()
    assert int(batch.get("TotMsg")) == len(batch)
    return list(batch)


def party(message, role):
    return next(each.get("ID") for each in message.findall("{*}Pty") if each.get("R") == role)


def series_of(message):
    terms = message.find("{*}Instrmt").attrib
    strike = round(float(terms["StrkPx"]) * 1000)
    return f"{terms['Sym']}{terms['MMY'][2:]}{'PC'[int(terms['PutCall'])]}{strike:08}"


class ClearingHouse:
    """Each position has a figure from each effective date. It drops nothing of its own accord."""

    def __init__(self, seed, rejects=0.0, slips=0.0):
        self.draw = random.Random(seed)
        self.rejects, self.slips = rejects, slips
        self.history = defaultdict(dict)
        self.memberships = set()

    def take(self, filing):
        """Returns its answer, as FIXML."""
        answers = [
            self._answer(each, self._position, "PosMntRpt", "ReqID", "Stat", "02")
            for each in messages(filing.positions_file)
        ] + [
            self._answer(each, self._membership, "RgstInstrctnsRsp", "ID", "RegStat", "AR")
            for each in messages(filing.groups_file)
        ]
        self.draw.shuffle(answers)
        return f"<FIXML><Batch>{''.join(answers)}</Batch></FIXML>"

    def slip(self, date):
        """Perhaps loses a position, and perhaps invents one."""
        if self.draw.random() < self.slips and (held := self.holds(date)):
            del self.history[self.draw.choice(sorted(held))]
        if self.draw.random() < self.slips:
            self.history[self.draw.choice("ABZ"), STRAY] = {date: (self.draw.randint(1, 500), 0, 0)}

    def holds(self, date):
        """The long, short and covered contracts of each position that outlasts that day."""
        held = {}
        for (account, series), figures in self.history.items():
            last = max((day for day in figures if day <= date), default=None)
            if last and figures[last] and series[-15:-9] > date[2:].replace("-", ""):
                held[account, series] = figures[last]
        return held

    def listing(self, date):
        rows = [",".join(map(str, (*key, *figure))) for key, figure in self.holds(date).items()]
        return "\n".join(["account,series,long,short,covered", *rows, ""])

    def _answer(self, message, apply, tag, id, status, words):
        is_rejected = self.draw.random() < self.rejects
        if not is_rejected:
            apply(message)
        return f'<{tag} {id}="{message.get(id)}" {status}="{words[is_rejected]}"/>'

    def _position(self, message):
        key, amounts = (party(message, ACCOUNT), series_of(message)), message.find("{*}Qty").attrib
        figure = tuple(int(amounts[name]) for name in ("Long", "Short", "CvrdQty"))
        earlier = {day: each for day, each in self.history[key].items() if day < amounts["QtyDt"]}
        is_gone = message.get("Actn") == DELETE
        self.history[key] = earlier | {amounts["QtyDt"]: None if is_gone else figure}

    def _membership(self, message):
        pair = party(message, ACCOUNT), party(message, GROUP)
        (self.memberships.discard if message.get("TransTyp") == "2" else self.memberships.add)(pair)
