// Lists the relations of a state in tables, the mutable ones first.

import { byId, html } from "./dom.js";
import { grouped, rowsAt } from "./instance.js";

/**
 * @param {View} view
 * @param {Series[]} allSeries
 * @param {Moment} moment
 */
export function drawTables(view, allSeries, moment) {
  const entries = allSeries.map((series) => ({ series, rows: rowsAt(series, moment) }));
  const mutable = entries.filter(({ series }) => series.mutable);
  const fixed = entries.filter(({ series, rows }) => !series.mutable && !namesItself(series, rows));
  const rank = (/** @type {typeof fixed[number]} */ { series, rows }) => (rows.length === 0 ? 2 : Number(series.kind === "sig"));
  const fieldsFirst = fixed.toSorted((a, b) => rank(a) - rank(b));
  const parts = [];
  if (view.states.length > 0) {
    const changed = mutable.some(({ rows }) => rows.some(({ change }) => change !== "kept"));
    parts.push(html("h2", { id: "state", "aria-live": "polite" }, view.states[moment.state].name));
    parts.push(html("p", {}, describeStep(view, moment, changed)), ...mutable.map(relationTable));
  }
  if (fixed.length > 0) {
    parts.push(html("h2", {}, view.states.length > 0 ? "In every state" : "Relations"), ...fieldsFirst.map(relationTable));
  }
  byId("tables").replaceChildren(...parts);
}

/**
 * @param {Series} series
 * @param {Row[]} rows
 */
const namesItself = (series, rows) => series.kind === "sig" && rows.length === 1 && rows[0].tuple[0] === series.name;

/**
 * @param {View} view
 * @param {Moment} moment
 * @param {boolean} changed
 */
function describeStep(view, { state, previous }, changed) {
  if (previous === null) return "The first state";
  const { name, event } = view.states[previous];
  const how = `${previous >= state ? ", round the loop" : ""}${event ? `, by ${event}` : ""}`;
  return `${changed ? "Changes" : "No change"} since ${name}${how}`;
}

/**
 * Tuples that differ only in their last column share a row.
 * @param {{ series: Series, rows: Row[] }} entry
 */
function relationTable({ series, rows }) {
  const empty = rows.every(({ change }) => change === "removed");
  const caption = html("caption", {}, series.name, ...(empty ? [html("small", {}, "empty")] : []));
  const groups = [...grouped(rows, ({ tuple }) => JSON.stringify(tuple.slice(0, -1)))];
  groups.sort(([a], [b]) => natural.compare(a, b));
  const body = groups.map(([, group]) =>
    html("tr", {}, ...group[0].tuple.slice(0, -1).map((atom) => html("td", {}, atom)), html("td", {}, ...group.map(lastAtom))),
  );
  return html("table", { class: series.hue }, caption, html("tbody", {}, ...body));
}

const natural = new Intl.Collator("en", { numeric: true });

/** @param {Row} row */
function lastAtom({ tuple, change }) {
  const atom = tuple[tuple.length - 1];
  return change === "kept" ? html("span", {}, atom) : change === "added" ? html("ins", {}, `+ ${atom}`) : html("del", {}, atom);
}
