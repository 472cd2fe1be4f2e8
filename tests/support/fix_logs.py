"""FIX logs, as another engine would write them."""

from support.fix import CALL_50, cancel, changed, encoded, order, replace


class Log:
    def __init__(self, version="FIX.4.2"):
        self.version = version
        self.messages = []

    def add(self, ids, text, second):
        kind, _, body = text.partition("|")
        stamp = f"20140605-14:00:{second:06.3f}"
        head = f"{kind}|34={len(self.messages) + 1}|{ids}|52={stamp}|60={stamp}"
        self.messages.append(encoded(f"{head}|{body}", self.version).decode())
        return self

    def sent(self, comp_id, text, second):
        return self.add(f"49={comp_id}|56=ISE", text, second)

    def told(self, comp_id, changes, second):
        text = changed(f"35=8|17=A{len(self.messages)}|20=0|39=0|{CALL_50}", changes)
        return self.add(f"49=ISE|56={comp_id}", text, second)

    def write(self, program, name="day.log", form=lambda message: message):
        (program.folder / name).write_text("".join(f"{form(each)}\n" for each in self.messages))
        return name


def a_day(version="FIX.4.2", b2_filled=3):
    """EAM1 buys 4 at 1.10, and 3 at 1.20 after EAM2 has replaced its offer."""
    part, whole = ("1", "2") if version == "FIX.4.2" else ("F", "F")
    log = Log(version)
    log.sent("EAM2", order("s1", "sell", 10, "1.10", "1=FUND"), 1).told("EAM2", "11=s1|150=0", 1.5)
    log.sent("EAM1", order("b1", "buy", 4, "1.10"), 0.5).told("EAM1", "11=b1|150=0", 2)
    log.told("EAM1", f"11=b1|17=E1|150={whole}|54=1|32=4|31=1.10", 2)
    log.told("EAM2", f"11=s1|17=E1|150={part}|54=2|32=4|31=1.1", 2)
    log.sent("EAM2", replace("s2", "s1", "sell", 10, "1.20"), 3)
    log.told("EAM2", "11=s2|41=s1|150=5|32=4|31=1.10", 3)
    log.sent("EAM1", order("b2", "buy", 3, "1.25"), 4).told("EAM1", "11=b2|150=0", 4)
    log.told("EAM1", f"11=b2|17=E2|150={whole}|54=1|32={b2_filled}|31=1.20", 4)
    log.told("EAM2", f"11=s2|17=E3|150={part}|54=2|32=3|31=1.20", 4)
    return log.sent("EAM2", cancel("s3", "s2"), 5).told("EAM2", "11=s3|41=s2|150=4", 5)
