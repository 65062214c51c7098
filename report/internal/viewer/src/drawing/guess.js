// Makes up a theme for a model that has none. It is made of ordinary rules, so saving it changes nothing.

import { clamp, lastOf, most, sum, tupleKey } from "./lists.js";
import { modeSettings, targetsOf } from "./look.js";
import { target } from "./theme.js";

/** @import { Projection } from "./projection.js" */

/**
 * @param {Projection} projection
 * @param {Series[]} gridded the relations that boards stand for
 * @returns {Rule[]}
 */
export function guessRules(projection, gridded) {
  const { world } = projection;
  const relations = projection.series.filter((series) => series.arity > 1 && !series.library && !gridded.includes(series));
  const values = valueSigs(projection);
  const isValueSig = (/** @type {string} */ sig) => projection.removes(sig) || values.some((value) => world.within(sig, value));
  const isValue = (/** @type {string} */ atom) => isValueSig(world.sigOf(atom));
  const onBoards = new Set(gridded.flatMap(({ all }) => all.flat()));
  /** @type {Map<Series, Mode>} */
  const modes = new Map();
  for (const series of relations) {
    // An empty relation goes by its type, for the sake of the instances to come.
    const written = series.all.length > 0 ? series.all.every((tuple) => isValue(lastOf(tuple))) : series.types.every((product) => isValueSig(lastOf(product)));
    const needless = series.kind === "order" && (written || series.all.some(([atom]) => onBoards.has(atom)));
    if (needless || written) modes.set(series, needless ? "off" : "labels");
  }
  const boxes = [...world.atoms.keys()].filter((atom) => !isValue(atom)).length;
  for (const series of surplus(projection, relations.filter((series) => !modes.has(series)), boxes)) modes.set(series, series.kind === "order" ? "off" : "labels");
  const orders = relations.filter((series) => series.kind === "order" && !modes.has(series));
  const secrets = [...world.sigs.values(), ...projection.series.filter(({ library }) => !library)].some((each) => each.private);
  return [
    ...(secrets ? [{ ...target("view"), settings: { hidePrivate: "no" } }] : []),
    ...values.filter((sig) => sig !== "Int" && world.atomsOf(sig).length > 0).map((sig) => ({ ...target("type", sig), settings: { hideunconnected: "yes" } })),
    ...orders.flatMap((series) => targetsOf(series).map((about) => ({ ...about, settings: { style: "Dotted" } }))),
    ...[...modes].flatMap(([series, mode]) => targetsOf(series).map((about) => ({ ...about, settings: modeSettings(mode) }))),
  ];
}

/**
 * Numbers, strings, and named constants that point at nothing read best as text beside their holders.
 * @param {Projection} projection
 */
function valueSigs({ world, series }) {
  const tuples = series.filter(({ kind }) => kind === "field").flatMap(({ all }) => all);
  const holders = new Set(tuples.filter((tuple) => tuple.length > 1).map(([first]) => first));
  const held = new Set(tuples.flatMap((tuple) => tuple.slice(tuple.length > 1 ? 1 : 0)));
  const families = [...world.sigs.values()].filter(
    ({ parent, atoms }) => parent === "univ" && atoms.every((atom) => world.isConstant(atom) && !holders.has(atom)) && atoms.some((atom) => held.has(atom)),
  );
  return ["Int", "String", ...families.map(({ label }) => label)];
}

/**
 * Too many arrows make a tangle, so the largest relations are written in the boxes instead.
 * What changes is the last to go.
 * @param {Projection} projection
 * @param {Series[]} relations
 * @param {number} boxes
 */
function surplus(projection, relations, boxes) {
  const places = projection.moments().map(({ at }) => at);
  const arrowsAt = (/** @type {Series} */ series, /** @type {number[]} */ at) =>
    new Set(series.valueAt(at).map((tuple) => tupleKey([tuple[0], lastOf(tuple)].sort()))).size;
  const counts = new Map(relations.map((series) => [series, most((series.varies ? places : places.slice(0, 1)).map((at) => arrowsAt(series, at)))]));
  const burden = (/** @type {Series} */ series) => (counts.get(series) ?? 0) * (series.varies ? 0.5 : 1) * (series.arity > 2 ? 2 : 1) * (series.kind === "order" ? 3 : 1);
  const kept = relations.toSorted((a, b) => burden(b) - burden(a));
  const budget = clamp(1.6 * boxes, 16, 130);
  /** @type {Series[]} */
  const dropped = [];
  // One relation alone is as well drawn, unless it is far too dense.
  while (sum(kept.map((series) => counts.get(series) ?? 0)) > budget * (kept.length === 1 && kept[0].arity === 2 ? 1.5 : 1)) dropped.push(...kept.splice(0, 1));
  return dropped;
}
