// Draws the states in a row, with the steps between them and the loop.

import { most, shorten, textWidth } from "../drawing/lists.js";
import { arrowHead } from "../drawing/paint.js";
import { rowsAt } from "../drawing/projection.js";
import { byId, svg } from "./dom.js";

/** @import { Projection } from "../drawing/projection.js" */

const midline = 30;
const stopRadius = 11;
const loopDepth = midline + 25;

/** @typedef {{ left: number, right: number, centre: number }} Stop */
/** @typedef {Axis["stops"][number]} State */

/** @param {State} state */
const eventOf = (state) => shorten(state.event, 36);

/**
 * Draws the first axis.
 * @param {Projection} projection
 * @param {number[]} at where the other axes stand
 * @param {number} blamed the state at which it fails, or -1
 * @param {(stop: number) => void} go
 * @returns {(moment: Moment) => void} a function that marks the moment shown
 */
export function drawTimeline(projection, at, blamed, go) {
  const { stops: states, loop, ordered } = projection.axes[0];
  const loopLabel = loop === null ? 0 : textWidth(`loop: ${eventOf(states[states.length - 1])} +00 −00`, 11);
  const stops = placeStops(states, ordered ? 46 : 8);
  const last = stops[stops.length - 1];
  const stopElements = states.map(({ name }, i) => stopElement(name, stops[i], i === blamed, () => go(i)));
  const stepElements = (ordered ? states : []).map((from, i) => {
    const moment = projection.after(projection.arrival(i, at));
    if (!moment) return svg("g", { class: "step" }, svg("text", { x: last.right + 20, y: midline }, "end"));
    const draw = moment.at[0] > i ? stepElement : loopElement;
    const element = draw(from, stops[i], stops[moment.at[0]], tally(countChanges(projection, moment)));
    if (from.event) element.append(svg("title", {}, from.event));
    return element;
  });
  const witnesses = states.flatMap(({ name }, i) => witnessBadge(projection, name, stops[i]));
  const canvas = byId("timeline");
  canvas.replaceChildren(...(loop === null ? [] : [cycleBand(stops[loop], last)]), ...stepElements, ...stopElements, ...witnesses);
  const top = states.some(({ event }) => event !== "") ? 0 : 11;
  const [width, height] = [Math.ceil(Math.max(last.right + 40, last.centre + 24 + loopLabel)), loopDepth + (ordered || witnesses.length > 0 ? 8 : -3) - top];
  for (const [name, value] of Object.entries({ width, height, viewBox: `0 ${top} ${width} ${height}` })) canvas.setAttribute(name, String(value));

  return ({ at: [state], previous }) => {
    stopElements.forEach((element, i) => element.setAttribute("aria-current", String(i === state)));
    stepElements.forEach((element, i) => element.classList.toggle("taken", i === previous && state === (i + 1 < states.length ? i + 1 : loop)));
    const track = byId("track");
    track.scrollTo({ left: (stops[state].centre + stops[Math.max(0, state - 1)].centre) / 2 - track.clientWidth / 2 });
  };
}

/**
 * @param {Projection} projection
 * @param {Moment} moment
 */
function countChanges({ series, world }, moment) {
  const relations = series.filter(({ varies, kind }) => varies && (kind === "field" || kind === "subset")).map(({ valueAt }) => valueAt);
  const sigs = world.mutableSigs.map(({ members = [] }) => (/** @type {number[]} */ at) => members[at[0]].map((atom) => [atom]));
  const counts = { kept: 0, added: 0, removed: 0 };
  for (const { change } of [...relations, ...sigs].flatMap((valueAt) => rowsAt(valueAt, moment))) counts[change]++;
  return counts;
}

/**
 * Names the variables that stand for a state.
 * @param {Projection} projection
 * @param {string} state
 * @param {Stop} stop
 */
function witnessBadge({ series }, state, { left }) {
  const variables = series.filter(({ kind, arity, all }) => kind === "variable" && arity === 1 && all.some(([atom]) => atom === state));
  if (variables.length === 0) return [];
  const text = shorten(variables.map(({ name }) => name).join(","), 12);
  const width = textWidth(text, 11) + 8;
  const pill = svg("rect", { x: left + 2, y: midline + 8, width, height: 15, rx: 7 });
  return [svg("g", { class: "witness" }, pill, svg("text", { x: left + 2 + width / 2, y: midline + 15.5 }, text))];
}

/**
 * An event is written above its arrow and may reach over half of each neighbour.
 * @param {State[]} states
 * @param {number} gap
 * @returns {Stop[]}
 */
function placeStops(states, gap) {
  const width = most(states.map(({ name }) => textWidth(name))) + 16;
  let left = 6;
  return states.map((state) => {
    const stop = { left, right: left + width, centre: left + width / 2 };
    left += Math.max(width + gap, textWidth(eventOf(state), 11) + 14);
    return stop;
  });
}

/** @param {{ added: number, removed: number }} counts */
function tally({ added, removed }) {
  return [
    svg("tspan", { class: "added" }, added > 0 ? `+${added}` : ""),
    added > 0 && removed > 0 ? " " : "",
    svg("tspan", { class: "removed" }, removed > 0 ? `−${removed}` : ""),
  ];
}

/**
 * @param {string} name
 * @param {Stop} stop
 * @param {boolean} blamed
 * @param {() => void} choose
 */
function stopElement(name, { left, right, centre }, blamed, choose) {
  const element = svg(
    "g",
    { class: blamed ? "stop blamed" : "stop", role: "button", tabindex: 0 },
    svg("rect", { x: left, y: midline - stopRadius, width: right - left, height: 2 * stopRadius, rx: stopRadius }),
    svg("text", { x: centre, y: midline }, name),
  );
  if (blamed) element.setAttribute("aria-description", "It fails here");
  element.addEventListener("click", choose);
  element.addEventListener("keydown", ({ key }) => (key === "Enter" || key === " ") && choose());
  return element;
}

/** @typedef {(state: State, from: Stop, to: Stop, changes: (Node | string)[]) => SVGElement} DrawStep */

/** @type {DrawStep} */
const stepElement = (state, from, to, changes) => {
  const x = (from.right + to.left) / 2;
  return svg(
    "g",
    { class: "step" },
    svg("path", { class: "shaft", d: `M${from.right} ${midline}H${to.left - 6}` }),
    svg("path", arrowHead({ x, y: midline }, { x: to.left - 1, y: midline })),
    svg("text", { x, y: midline - 21 }, eventOf(state)),
    svg("text", { x, y: midline + 12 }, ...changes),
  );
};

/** @type {DrawStep} */
const loopElement = (state, from, to, changes) => {
  const spread = from === to ? 15 : 0;
  const [start, end, top] = [from.centre + spread, to.centre - spread, midline + stopRadius];
  const d = `M${start} ${top}V${loopDepth - 4}q0 4 -4 4H${end + 4}q-4 0 -4 -4V${top + 6}`;
  return svg(
    "g",
    { class: "step loop" },
    svg("path", { class: "shaft", d }),
    svg("path", arrowHead({ x: end, y: loopDepth }, { x: end, y: top + 1 })),
    svg("text", { x: start + 6, y: loopDepth }, state.event ? `loop: ${eventOf(state)} ` : "loop ", ...changes),
  );
};

/**
 * Shades the states that repeat for ever.
 * @param {Stop} first
 * @param {Stop} last
 */
function cycleBand(first, last) {
  const radius = stopRadius + 3;
  return svg("rect", { class: "cycle", x: first.left - 3, y: midline - radius, width: last.right - first.left + 6, height: 2 * radius, rx: radius });
}
