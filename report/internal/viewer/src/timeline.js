// Draws the states in a row, with the steps between them and the loop.

import { arrowHead, byId, shorten, svg, textWidth } from "./dom.js";
import { arrivalAt, countChanges, momentAfter } from "./instance.js";

const axis = 40;
const stopRadius = 13;
const loopDepth = axis + 36;

/** @typedef {{ left: number, right: number, centre: number }} Stop */

/** @param {State} state */
const eventOf = (state) => shorten(state.event ?? "", 36);

/**
 * @param {View} view
 * @param {Series[]} allSeries
 * @param {(moment: Moment) => void} go
 * @returns {(moment: Moment) => void} a function that marks the moment shown
 */
export function drawTimeline(view, allSeries, go) {
  const overhang = view.loop === null ? 0 : textWidth(`loop: ${eventOf(view.states[view.states.length - 1])} +0 −0`, 11) / 2;
  const stops = placeStops(view.states, view.loop === 0 ? overhang : 0);
  const last = stops[stops.length - 1];
  const stopElements = view.states.map(({ name }, state) => stopElement(name, stops[state], () => go(arrivalAt(state))));
  const stepElements = view.states.map((from, state) => {
    const moment = momentAfter(view, state);
    if (!moment) return svg("g", { class: "step" }, svg("text", { x: last.right + 22, y: axis }, "end"));
    const draw = moment.state > state ? stepElement : loopElement;
    const element = draw(from, stops[state], stops[moment.state], tally(countChanges(allSeries, moment)));
    if (from.event) element.append(svg("title", {}, from.event));
    return element;
  });
  const canvas = byId("timeline");
  canvas.replaceChildren(...(view.loop === null ? [] : [cycleBand(stops[view.loop], last)]), ...stepElements, ...stopElements);
  canvas.setAttribute("height", String(view.loop === null ? axis + 34 : loopDepth + 22));
  canvas.setAttribute("width", String(Math.max(last.right + 50, last.centre + overhang)));

  return ({ state, previous }) => {
    stopElements.forEach((element, i) => element.setAttribute("aria-current", String(i === state)));
    stepElements.forEach((element, i) => element.classList.toggle("taken", i === previous));
    const track = byId("track");
    track.scrollTo({ left: stops[state].centre - track.clientWidth / 2 });
  };
}

/**
 * An event is written above its arrow and may reach over half of each neighbour.
 * @param {State[]} states
 * @param {number} overhang half the width of the label of a loop to the first state
 * @returns {Stop[]}
 */
function placeStops(states, overhang) {
  const width = Math.max(...states.map(({ name }) => textWidth(name, 12))) + 22;
  let left = Math.max(10, overhang - (width / 2) * states.length);
  return states.map((state) => {
    const stop = { left, right: left + width, centre: left + width / 2 };
    left += Math.max(width + 42, textWidth(eventOf(state), 11) + 14);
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
 * @param {() => void} choose
 */
function stopElement(name, { left, right, centre }, choose) {
  const element = svg(
    "g",
    { class: "stop", role: "button", tabindex: 0 },
    svg("rect", { x: left, y: axis - stopRadius, width: right - left, height: 2 * stopRadius, rx: stopRadius }),
    svg("text", { x: centre, y: axis }, name),
  );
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
    svg("path", { class: "shaft", d: `M${from.right} ${axis}H${to.left - 6}` }),
    arrowHead({ x, y: axis }, { x: to.left - 1, y: axis }),
    svg("text", { x, y: axis - 27 }, eventOf(state)),
    svg("text", { x, y: axis + 19 }, ...changes),
  );
};

/** @type {DrawStep} */
const loopElement = (state, from, to, changes) => {
  const spread = from === to ? 15 : 0;
  const [start, end, top] = [from.centre + spread, to.centre - spread, axis + stopRadius];
  const d = `M${start} ${top}V${loopDepth - 10}q0 10 -10 10H${end + 10}q-10 0 -10 -10V${top + 6}`;
  return svg(
    "g",
    { class: "step loop" },
    svg("path", { class: "shaft", d }),
    arrowHead({ x: end, y: loopDepth }, { x: end, y: top + 1 }),
    svg("text", { x: (start + end) / 2, y: loopDepth + 11 }, state.event ? `loop: ${eventOf(state)} ` : "loop ", ...changes),
  );
};

/**
 * Shades the states that repeat for ever.
 * @param {Stop} first
 * @param {Stop} last
 */
function cycleBand(first, last) {
  const radius = stopRadius + 5;
  return svg("rect", { class: "cycle", x: first.left - 5, y: axis - radius, width: last.right - first.left + 10, height: 2 * radius, rx: radius });
}
