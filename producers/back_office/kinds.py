"""Each kind of loaded file, described once. To add one, say `widgets`:

1. Add it to `LoadKind` in enums.avsc. Add the command `LoadWidget` and the event `WidgetLoaded`,
   whose fields are the same from `load`, `attempt` and `line` on. Run `make generate`.
2. Write its reader beside those in readers.py, and describe it in `KINDS`. Name any new field of
   dates or decimals in `Numbers.columns`, so that it can show how its file writes them.
3. Write the query `widgets` in queries/review.sql, which says what a file would change.
4. If it has a decimal or a time, bound that in matcher/reference/loads.py.

Routing, the table `log.widget_loaded`, `unload`, the viewer and the help follow from these.
tests/strikebook/back_office/test_kinds.py fails until each part is there.
"""

from typing import NamedTuple

from strikebook.producers.back_office import clearing, fees, fills, groups, readers, reference
from strikebook.producers.back_office.headers import (
    AMOUNTS,
    ENDS,
    FROM,
    INSTRUMENT,
    PLACE,
    SCREENS,
    SYMBOLS,
    TO,
    Names,
)
from strikebook.schemas.generated.enums import LoadKind


class Kind(NamedTuple):
    """A header has a field from each group in `needs`, and `wanted` says so to the user.

    `harmless` matches the squashed names of the other columns that cannot change an answer.
    """

    reader: type[readers.Reader]
    fields: dict[str, Names]
    needs: list[tuple[str, ...]]
    wanted: str
    harmless: str
    is_statement: bool = False  # a file is all that its source has on a date, even if it is empty
    is_a_list: bool = False  # a file is all that its source has, so an empty one says so too
    is_market_data: bool = False  # two sources cannot disagree and both be right
    is_history: bool = False  # a file runs up to its last date


_ACCOUNT = Names(
    "account acct accountid acctid accountnumber acctnumber accountno acctno accountnum acctnum "
    "accountnbr acctnbr accountcode clientaccountid",
    "acc customeraccount clientaccount portfolio accountname",
)
FILLED = (
    "fillqty filledqty execqty lastqty lastshares filled filledquantity qtyfilled quantityfilled "
    "executedqty executedquantity"
)
_QTY = "qty quantity netqty netquantity"
_LONG_AND_SHORT = {
    "long": Names("long longqty longquantity longposition longcontracts qtylong"),
    "short": Names("short shortqty shortquantity shortposition shortcontracts qtyshort"),
}
_UNDERLYING = Names(
    "underlying underlyingsymbol underlier undsymbol", "symbol ticker class equitysymbol stock"
)
_SIZE = {
    "multiplier": Names("multiplier contractmultiplier premiummultiplier newmultiplier", "mult"),
    "shares": Names("shares sharespercontract deliverableshares", "deliverable contractsize"),
    "also_delivers": Names("alsodelivers secondsecurity othersecurity otherdeliverable spinoff"),
}
_AS_OF = "date asof asofdate businessdate busdate positiondate reportdate statementdate"
_OWNER = {
    "name": Names(
        "name", "legalname ownername customername clientname accountname accounttitle owner"
    ),
    "address": Names(
        "address",
        "addr mailingaddress postaladdress streetaddress street address1 addr1 addressline1",
    ),
    "address2": Names("address2", "addr2 addressline2 street2"),
    "city": Names("city", "town"),
    "state": Names("state", "province stateprovince st"),
    "postcode": Names("postcode", "zip zipcode postalcode zippostalcode"),
    "country": Names("country", "countrycode ctry"),
    "tax_id": Names("taxid tin taxidnumber taxpayerid", "ssnein einssn ssntin ein ssn"),
    "group": Names(
        "group groupid inconcert inconcertgroup actinginconcert concertgroup", "groupname grp"
    ),
    "member": Names("member memberid", "clearingmember clearingfirm clearingno clearingnumber"),
    "kind": Names("kind accountkind"),
    "delta_hedged": Names("deltahedged deltaneutral"),
    "affiliate": Names("affiliate"),
    "aggregation_unit": Names("aggregationunit"),
    "occ_model": Names("occmodel"),
    "date": Names("date asof asofdate effectivedate"),
}
_TERMS = {
    **_SIZE,
    "settlement": Names("settlement settlementtype settlementmethod delivery"),
    "expires": Names("expires ampm settlementtime settlementstyle", "expiration expiry"),
    "position_limit": Names("positionlimit poslimit limit", "startposlimit"),
    "exercise_limit": Names("exerciselimit exlimit"),
}
_END = {"end_date": Names("enddate"), "end_limit": Names("endlimit endposlimit")}
_ACTION = {
    "split": Names("split splitratio", "ratio"),
    "new_symbol": Names("newsymbol newticker newunderlying"),
    "replacements": Names("replacements replacement"),
    **_SIZE,
    "factor": Names("factor"),
    "cash": Names("cash cashpercontract cashdeliverable"),
}
_LABELS = (
    "(security|sec|instrument|issue|issuer|product|company|underlying)?(description|desc|name)"
    "|issuer?|company|cusip|isin|sedol|figi|conid|sec(urity)?id|sector|industry|(row|line)(no|number)?"
)
_PRICES = (
    "(last|close|closing|mark|market|mkt|settle|settlement|avg|average|net|limit|trade|fill|exec"
    "|unit|underlying|open|bid|ask)?(price|px)|mark|last|close|bid|ask"
)
_GREEKS = "gamma|vega|theta|rho|iv|impliedvol(atility)?"
_MONEY = (
    "(market|mkt|current|position|notional|trade|gross|net|total|book)?(value|val)|mv|notional"
    "|(net|gross|total|trade|principal|settlement)(amount|amt|money|cash)|amount|proceeds|principal"
    "|premium|(total|avg|average|unit)?cost(basis|price)?|(un)?(realized|realised)(pl|pnl|gain(loss)?)"
    "|pl|pnl|gainloss|comm(issions?)?|(sec|reg|exchange|clearing|other|total|misc)?fees?|feescomm"
    "|accruedinterest|(base|commission|fee)(currency|ccy)"
)
# An exchange is left unread only where another column gives the market.
_OF_A_POSITION = f"{_LABELS}|{_PRICES}|{_MONEY}|(account|acct)(name|title)|exchange|venue"
# The clearing house may repeat all that a record said.
_OF_A_RECORD = (
    f"{_LABELS}|(account|acct)(name|title)|address|taxid|group|flags|effectivedate"
    "|(reject|error)code"
)

KINDS = {
    LoadKind.ACCOUNTS: Kind(
        readers.Accounts,
        {"account": _ACCOUNT, **_OWNER},
        needs=[("account",), tuple(_OWNER)],
        wanted="'account' and another field, such as 'name'",
        harmless="e?mail(address)?|(tele)?phone(no|number)?|fax|contact|(date)?opened|opendate|rep",
    ),
    LoadKind.HOLDINGS: Kind(
        readers.Holdings,
        {
            "account": _ACCOUNT,
            **INSTRUMENT,
            "qty": Names(
                f"{_QTY} netposition positionqty", "position net pos contracts shares size"
            ),
            **_LONG_AND_SHORT,
            "side": Names("side longshort ls", "direction"),
            "date": Names(_AS_OF, "tradedate effectivedate time"),
            **SCREENS,
            **PLACE,
        },
        needs=[SYMBOLS, AMOUNTS],
        wanted="'series' or 'symbol', and 'qty' or 'long' and 'short'",
        harmless=f"{_OF_A_POSITION}|{_GREEKS}|delta|(trade|open|acquired|purchase)date|lot(id|no)",
        is_statement=True,
    ),
    LoadKind.FILLS: Kind(
        fills.Fills,
        {
            "account": _ACCOUNT,
            **INSTRUMENT,
            "qty": Names(f"{_QTY} {FILLED}", "contracts size shares"),
            "side": Names("side buysell bs buyorsell", "direction"),
            "price": Names(
                "price", "fillprice execprice tradeprice lastpx px averageprice avgprice"
            ),
            "date": Names(
                "tradedate", "date filldate execdate executiondate businessdate asofdate"
            ),
            "time": Names(
                "time", "datetime timestamp exectime executiontime filltime tradetime transacttime"
            ),
            "fill_id": Names("fillid", "execid executionid tradeid transactionid"),
            "order_id": Names("orderid", "clordid ordernumber orderno"),
            "action": Names("action", "activity transactiontype"),
            "status": Names(
                "", "execstatus tradestatus fillstatus status orderstatus ordstatus state"
            ),
            "order_qty": Names(
                "", "orderqty orderquantity totalqty orderedqty origqty qty quantity"
            ),
            "original_id": Names("", "originalid origexecid execrefid origtradeid origfillid"),
            "booking": Names("booking"),
            "description": Names(""),  # which only a layout gives
            **SCREENS,
            **PLACE,
        },
        needs=[SYMBOLS, ("qty",)],
        wanted="'series' or 'symbol', and 'qty'",
        harmless=f"{_OF_A_POSITION}|settle(ment)?date|openclose|oc|pos(ition)?effect|ordertype|tif"
        "|timeinforce|liquidity|trader|(exec|execution|trade|transaction|order|clord)(id|no|number)"
        "|(order|placed|exec|execution|fill|trade|transact|date)time|timestamp",
        is_history=True,
    ),
    LoadKind.DELTAS: Kind(
        readers.Deltas,
        {
            **INSTRUMENT,
            "delta": Names("delta optiondelta"),
            **SCREENS,
            "date": Names(_AS_OF, "tradedate time"),
        },
        needs=[SYMBOLS, ("delta",)],
        wanted="'series' or 'symbol', and 'delta'",
        harmless=f"{_LABELS}|{_PRICES}|{_GREEKS}|theo|volume|openinterest",
    ),
    LoadKind.CONTRACTS: Kind(
        reference.Contracts,
        {
            "root": Names("root rootsymbol optionroot optionsymbol osiroot"),
            "underlying": _UNDERLYING,
            **_TERMS,
            **_END,
            "holder": Names("holder group groupid inconcertgroup", "groupname"),
            "account": _ACCOUNT,
            "date": Names("date asof asofdate effectivedate", f"effective startdate {FROM}"),
            "to": Names(TO),
        },
        # A root with its underlying needs no term.
        needs=[SYMBOLS, ("root", *_TERMS), ("underlying", *_TERMS)],
        wanted="'root' or 'underlying', and a term such as 'shares' or 'position_limit'",
        harmless=_LABELS,
        is_market_data=True,
    ),
    LoadKind.ACTIONS: Kind(
        reference.Actions,
        {
            "underlying": _UNDERLYING._replace(usual=f"{_UNDERLYING.usual} oldsymbol oldticker"),
            **_ACTION,
            "date": Names("exdate", "date effectivedate effective asofdate"),
        },
        needs=[("underlying",), tuple(_ACTION)],
        wanted="'underlying', and 'split', 'new_symbol' or 'replacements'",
        harmless=f"{_LABELS}|(record|pay|payable|announce|announcement)date|memo(no|number)?",
        is_market_data=True,
        is_history=True,
    ),
    LoadKind.GROUPS: Kind(
        groups.Groups,
        {
            "group": _OWNER["group"],
            "account": _ACCOUNT._replace(loose=f"{_ACCOUNT.loose} member"),
            "from": Names(f"{FROM} effectivedate startdate", "effective start since joined date"),
            "to": ENDS,
            "controller": Names("controller controllingentity", "controllername controlledby"),
        },
        needs=[("group",), ("account",)],
        wanted="'group' and 'account'",
        harmless="(account|acct|group|owner|customer)?(name|description)|notes?|comments?|reason",
        is_a_list=True,
    ),
    LoadKind.REJECTS: Kind(
        clearing.Rejects,
        {
            "record": Names("record recordid reqid requestid", "id reference ref"),
            "date": Names(f"{_AS_OF} bizdt filingdate", "effectivedate tradedate"),
            "account": _ACCOUNT,
            **INSTRUMENT,
            "status": Names("status stat"),
            "reason": Names("reason rejectreason rejtxt", "error message text txt"),
        },
        needs=[("record", *SYMBOLS)],
        wanted="'record', or else 'date', 'account' and 'series'",
        harmless=f"{_OF_A_RECORD}|action|side|member|(long|short|covered)(qty)?|qty|quantity",
    ),
    LoadKind.ON_FILE: Kind(
        clearing.OnFile,
        {
            "account": _ACCOUNT,
            **INSTRUMENT,
            "qty": Names(_QTY),
            **_LONG_AND_SHORT,
            "covered": Names("covered coveredqty coveredquantity cvrdqty"),
            "member": _OWNER["member"],
            "status": Names("status stat"),
        },
        needs=[SYMBOLS, AMOUNTS],
        wanted="'series' or 'symbol', and 'long' and 'short', or 'qty'",
        harmless=f"{_OF_A_RECORD}|record(id)?|{_AS_OF.replace(' ', '|')}",
        is_a_list=True,
    ),
    LoadKind.FEES: Kind(
        fees.Fees,
        {
            "capacity": Names("capacity", "participant participanttype origin"),
            "liquidity": Names("liquidity makertaker", "liquidityindicator liquidityflag"),
            "fee": Names("fee feepercontract", "rate fees"),
            "member": _OWNER["member"],
            "symbol": Names("symbol underlying class root ticker"),
            "venue": Names("venue", "exchange"),
            "date": Names(f"date effectivedate {FROM}", "effective asof"),
        },
        needs=[("capacity",), ("liquidity",), ("fee",)],
        wanted="'capacity', 'liquidity' and 'fee'",
        harmless="notes?|comments?|description|source",
        is_market_data=True,
    ),
}
