-- The small functions that the models and queries share.

-- Loads all go to one shard, so an event's number there is a point in the ledger's knowledge. A
-- fact is in force from the event `since`, and up to the event `until` if it has one.
CREATE MACRO state.known(since, until, seq) AS since <= seq AND (until IS NULL OR seq < until);
CREATE MACRO state.never() AS state.everything() + 1;

CREATE MACRO state.forever() AS DATE 'infinity';
CREATE MACRO state.day_number(day) AS greatest(day - DATE '1970-01-01', 0);
CREATE MACRO state.month_of(day) AS year(day) * 12 + month(day);
-- A span of days finds its days by their months, since a join on a range alone is quadratic.
CREATE MACRO state.months(first_day, last_day) AS
generate_series(state.month_of(first_day), state.month_of(last_day));
CREATE MACRO state.yymmdd(day) AS if(day < DATE '2000-01-01', '', strftime(day, '%y%m%d'));

-- A command counts once a day has closed on it, or sooner if it was sent and has taken effect.
CREATE MACRO state.first_counted(as_of, closed_on, counted_on) AS
least(closed_on, greatest(as_of, counted_on));

-- The parts of an unpadded OSI symbol. A shorter name is the symbol of shares.
CREATE MACRO state.is_option(series) AS strlen(series) > 15;
CREATE MACRO state.root_of(series) AS series[:-16];
CREATE MACRO state.root_or_symbol(series) AS
if(state.is_option(series), state.root_of(series), series);
CREATE MACRO state.is_flex(name) AS name[1] BETWEEN '1' AND '4';
CREATE MACRO state.expiry_of(series) AS
CASE WHEN state.is_option(series) THEN try_strptime('20' || series[-15:-10], '%Y%m%d')::DATE END;
-- As text, which is faster than as a date.
CREATE MACRO state.outlasts(series, yymmdd) AS
NOT state.is_option(series) OR series[-15:-10] > yymmdd;

CREATE MACRO state.gives_terms(symbol, multiplier, shares, settlement, expires, also_delivers) AS
concat(symbol, multiplier, shares, settlement, expires) <> '' OR also_delivers IS NOT NULL;

-- One number for a command's shard and event. It is 0 for what is no command.
CREATE MACRO state.command_number(shard, seq) AS coalesce(((shard + 1)::BIGINT << 48) + seq, 0);

-- Whether a figure of the day `as_of` came before a corporate action. On the action's own shard, a
-- command's `seq` decides. What has no date comes before every action.
CREATE MACRO state.precedes(action, as_of, its_shard, its_seq) AS
if(action.shard = its_shard, its_seq < action.seq, coalesce(as_of < action.date, true));

-- What the `actions` of state.renames have made of such a figure.
CREATE MACRO state.adjusted(name, actions, as_of, shard, seq) AS coalesce(
    [each FOR each IN actions IF state.precedes(each, as_of, shard, seq)][1].outcome,
    {'series': name, 'factor': 1, 'divisor': 1, 'limit_factor': 1, 'path': NULL}
);

-- The name that an action had given it by the time of another figure. It is NULL if none had.
CREATE MACRO state.name_at(path, as_of, shard, seq) AS
[each.series FOR each IN path IF NOT state.precedes(each, as_of, shard, seq)][-1];

CREATE MACRO state.times(qty, factor) AS if(factor = 1, qty, qty::DECIMAL(32, 6) * factor);

-- Adds amounts up. Thirds of a share are rounded only at the end, so that three make one.
CREATE MACRO state.total(qty, divisor) AS coalesce(sum(qty) FILTER (divisor = 1), 0)
    + coalesce(sum(qty::DOUBLE / divisor) FILTER (divisor > 1), 0)::DECIMAL(38, 6);

-- Long calls and short puts are bullish. The two sides never offset each other.
CREATE MACRO state.side_of(qty, put_call) AS
CASE WHEN (qty > 0) = (put_call = 'call') THEN 'bullish' ELSE 'bearish' END;

-- Why Rule 415(a) leaves an account out. Without a reason, it counts.
CREATE MACRO state.exclusion(kind) AS if(kind = 'market_maker', 'market maker''s account', NULL);

CREATE MACRO state.no_limit() AS 1000000000000000::BIGINT;
-- A limit is the whole class's, unless it is given for a FLEX root.
CREATE MACRO state.limited(root, symbol) AS if(state.is_flex(root), root, coalesce(symbol, root));
CREATE MACRO state.rounded_up(number, divisor) AS (number + divisor - 1) // divisor;
CREATE MACRO state.whole(tenths) AS state.rounded_up(tenths, 10)::BIGINT;

-- A number without the zeros that end its fraction.
CREATE MACRO state.plain(number) AS regexp_replace(number::DECIMAL(38, 6)::VARCHAR, '\.?0*$', '');

-- One field of an account, out of all the updates that give it. A dated update holds from its date,
-- unless one without a date came after it. `dated` orders the dated updates, and is NULL in others.
CREATE MACRO state.updated(value, is_given, seq, dated) AS CASE
    WHEN arg_max(seq, dated) FILTER (is_given)
        > coalesce(max(seq) FILTER (is_given AND dated IS NULL), 0)
    THEN arg_max_null(value, dated) FILTER (is_given)
    ELSE arg_max_null(value, seq) FILTER (is_given AND dated IS NULL)
END;

-- Which of its id's fills a row is. One that does not say is the first that some row does name.
CREATE MACRO state.booked(booking, is_rebooking, fill_id, is_reversal, qty) AS coalesce(
    booking,
    min(booking) FILTER (NOT is_rebooking) OVER (PARTITION BY fill_id, is_reversal, qty < 0),
    min(booking) FILTER (NOT is_rebooking) OVER (PARTITION BY fill_id, is_reversal),
    ''
);

-- Whether a record with these fields gives a part of the address. A whole address has no parts.
CREATE MACRO state.gives_part(part, fields) AS part IN fields OR (
    'address' IN fields
    AND NOT list_has_any(fields, ['address2', 'city', 'state', 'postcode', 'country'])
);

-- An account that has no record is known only while it holds something.
CREATE MACRO state.flags_of(known_as, flags) AS
if(known_as IS NULL, 'missing name; missing address; missing tax_id', flags);

-- What a filed record is about: a series, or a membership of a group.
CREATE MACRO state.subject(series, groups) AS coalesce(series, 'group ' || groups[1]);
-- One number for a filing's event and a line of it.
CREATE MACRO state.last_line() AS (1 << 25) - 1;
CREATE MACRO state.place(filing, line) AS (filing::BIGINT << 25) + line;

CREATE MACRO state.in_words(long, short, covered) AS coalesce(nullif(concat_ws(' and ',
    nullif(long, 0) || ' long', nullif(short, 0) || ' short', nullif(covered, 0) || ' covered'
), ''), 'none');

-- The record that takes the file from one state of a position to the next. A figure of `was` that
-- is not known is taken to be right.
CREATE MACRO state.action_due(was, now, is_redescribed) AS CASE
    WHEN NOT was.is_on_file THEN if(now.is_on_file, 'add', NULL)
    WHEN now.side IS DISTINCT FROM was.side THEN 'delete'
    WHEN is_redescribed OR now.long_qty <> was.long_qty OR now.short_qty <> was.short_qty
        OR now.covered_qty <> was.covered_qty OR now.groups <> was.groups THEN 'modify'
END;

CREATE MACRO state.late_breach(day, side, counted, allowed) AS
format('On {} its {} side of {} breached the limit of {}.', day, side, counted, allowed);
