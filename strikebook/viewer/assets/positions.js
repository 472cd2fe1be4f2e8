// The positions page. Each figure is a link to the rows that made it.

import { panel, state } from "./address.js";
import { ask } from "./api.js";
import { anchor, byId, el, fill, note, number, sentence, table, words } from "./dom.js";

const section = (title, ...children) => el("section", {}, el("div", { className: "title" }, title), ...children);
const figure = (name, changes) => (row) => anchor(panel(changes(row)), number(row[name]));
const figures = (names, changes) => Object.fromEntries(names.map((name) => [name, figure(name, changes)]));
const ofHolding = (row) => ({ holding: row.account, series: row.series });
let shown = "";

function draw(answer) {
  if (answer.why_not) return section(el("h2", {}, "No reports for this day"), note(sentence(answer.why_not)));
  const { snapshot, filter } = state();
  const none = (text) => (filter ? "No row here fits the filter." : text);
  const choice = (text, value) => Object.assign(anchor({ snapshot: value }, text), { className: (snapshot ?? null) === value ? "tab on" : "tab" });
  const meter = (row) => [el("meter", { value: row.used, low: 0.8, high: 0.999, optimum: 0 }), el("span", { className: "percent" }, `${Math.floor(100 * row.used)}%`)];
  return [
    el("p", { className: "quiet basis" }, answer.basis),
    ...answer.notices.filter((text) => !/^\d.* open/.test(text)).map((text) => el("p", { className: "notice" }, text)),
    section(
      [el("h2", {}, "Large positions, Rule 415(a)"), el("nav", {}, choice("The day's changes", null), choice("All that is reportable", "1"))],
      table(answer.positions, {
        columns: ["action", "account", "group", "series", "side", "long_qty", "short_qty", "covered_qty", "name", "tax_id", "flags"],
        titles: { long_qty: "long", short_qty: "short", covered_qty: "covered" },
        cells: { ...figures(["long_qty", "short_qty"], ofHolding), ...figures(["covered_qty"], (row) => ({ holding: row.account })) },
        empty: none(snapshot ? "No position is large enough to report." : "Nothing has changed that must be reported."),
      }),
    ),
    section(
      el("h2", {}, "Use of position limits, Rule 412"),
      table(answer.limits, {
        columns: ["holder", "symbol", "side", "contracts", "exempt", "counted", "limit", "used", "breach", "exemptions", "flags"],
        cells: { ...figures(["contracts", "exempt", "counted"], ({ holder, symbol }) => ({ holder, symbol })), used: meter },
        rowClass: (row) => (row.breach ? "breach" : ""),
        empty: none("No one holds an option."),
      }),
    ),
    section(
      el("h2", {}, "Open checks"),
      table(answer.checks, {
        cells: { check: (row) => words(row.check), account: figure("account", ofHolding) },
        empty: none("No check is open."),
      }),
    ),
  ];
}

function drawLoads(data) {
  const cells = { rows: figure("rows", ({ load }) => ({ load })), status: (row) => words(row.status) };
  const columns = ["load", "kind", "source", "date", "file", "rows", "status"];
  return [el("h2", {}, "Loads"), table(data, { columns, cells, empty: "No file has been loaded. `strikebook load` takes a back office's files." })];
}

export async function showPositions(hasGrown) {
  const { date, snapshot, filter } = state();
  const key = JSON.stringify([date, snapshot, filter]);
  const isSame = key === shown;
  shown = key;
  if (isSame && !hasGrown) return;
  const reports = date ? ask("reports", { date, snapshot, text: filter }) : Promise.resolve({ why_not: "the ledger has no trading day, statement or fill yet" });
  await Promise.all([
    fill(byId("reports"), isSame ? null : "Working out the day's reports…", reports, draw),
    fill(byId("loads"), null, ask("loads"), drawLoads),
  ]);
}

export function hidePositions() {
  shown = "";
}
