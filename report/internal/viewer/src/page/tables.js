// Lists the relations of a state in tables, the mutable ones first.

import { grouped } from "../drawing/lists.js";
import { rowsAt } from "../drawing/projection.js";
import { byId, html } from "./dom.js";

/** @import { Projection } from "../drawing/projection.js" */

/** @typedef {{ name: string, varies: boolean, rows: Row[] }} Table */

/**
 * The tables have all of the instance, whatever the theme hides.
 * @param {Projection} projection
 * @param {Moment} moment
 */
export function drawTables(projection, moment) {
  const relations = projection.series.filter(({ library }) => !library).map(({ name, varies, valueAt }) => ({ name, varies, rows: rowsAt(valueAt, moment) }));
  const declared = [...projection.world.sigs.values()].filter(({ label, atoms }) => !["Int", "seq/Int", "String"].includes(label) && (atoms.length !== 1 || atoms[0] !== label));
  const sigs = declared.map(({ label, atoms, members }) => ({
    name: label,
    varies: Boolean(members),
    rows: rowsAt((at) => (members?.[at[0]] ?? atoms).map((atom) => [atom]), moment),
  }));
  const tables = [...relations, ...sigs].sort((a, b) => Number(a.rows.length === 0) - Number(b.rows.length === 0));
  const [mutable, fixed] = [true, false].map((wanted) => tables.filter(({ varies }) => varies === wanted));
  const parts = [];
  if (projection.axes.length > 0) {
    const changed = mutable.some(({ rows }) => rows.some(({ change }) => change !== "kept"));
    parts.push(html("h2", { id: "state" }, projection.nameOf(moment.at)));
    parts.push(html("p", {}, describeStep(projection.axes[0], moment, changed)), ...mutable.map(relationTable));
  }
  if (fixed.length > 0) parts.push(html("h2", {}, projection.axes.length > 0 ? "In every state" : "Relations"), ...fixed.map(relationTable));
  byId("tables").replaceChildren(...parts);
}

/**
 * @param {Axis} axis
 * @param {Moment} moment
 * @param {boolean} changed
 */
function describeStep({ stops, loop }, { at: [state], previous }, changed) {
  if (previous === null) return "";
  const { name, event } = stops[previous];
  const round = previous === stops.length - 1 && state === loop;
  const how = `${round ? ", round the loop" : ""}${event && (round || state === previous + 1) ? `, by ${event}` : ""}`;
  return `${changed ? "Changes" : "No change"} since ${name}${how}`;
}

/**
 * Tuples that differ only in their last column share a row.
 * @param {Table} table
 */
function relationTable({ name, rows }) {
  const empty = rows.every(({ change }) => change === "removed");
  const caption = html("caption", {}, name, ...(empty ? [html("small", {}, "empty")] : []));
  const groups = [...grouped(rows, ({ tuple }) => JSON.stringify(tuple.slice(0, -1)))];
  groups.sort(([a], [b]) => natural.compare(a, b));
  const body = groups.map(([, group]) =>
    html("tr", {}, ...group[0].tuple.slice(0, -1).map((atom) => html("td", {}, atom)), html("td", {}, ...group.map(lastAtom))),
  );
  return html("table", {}, caption, html("tbody", {}, ...body));
}

const natural = new Intl.Collator("en", { numeric: true });

/** @param {Row} row */
function lastAtom({ tuple, change }) {
  const atom = tuple[tuple.length - 1];
  return change === "kept" ? html("span", {}, atom) : change === "added" ? html("ins", {}, `+ ${atom}`) : html("del", {}, atom);
}
