// Turns dagre's waypoints into curves. Left alone, dagre aims each arrow at the centre of a box and
// so through its neighbours; these leave and enter a layer of boxes square on.
//
// All is worked out as if the layers ran from top to bottom.

import { grouped } from "./instance.js";

const portGap = 14;
const straightEnd = 9;
const loopReach = 26;
const loopGap = 6;
const labelHeight = 14;

/** @typedef {{ from: Box, to: Box, via: Point[], label: Box }} Course */

/**
 * @param {Map<string, Course>} courses
 * @param {Box[]} boxes
 * @returns {Map<string, Route>}
 */
export function routeAll(courses, boxes) {
  /** @type {Map<number, number>} half the thickness of the layer at each height */
  const layers = new Map();
  for (const { y, height } of boxes) layers.set(Math.round(y), Math.max(layers.get(Math.round(y)) ?? 0, height / 2));
  const ports = spreadPorts([...courses.values()]);
  const labels = [...courses.values()].map(({ label }) => label).filter(({ width }) => width > 0);
  /** @type {Map<string, Route>} */
  const routes = new Map();
  for (const [key, course] of courses) {
    const { from, to, via, label } = course;
    const sense = Math.sign(to.y - from.y);
    const [start, end] = [from, to].map((box) => ports.get(course)?.get(box) ?? box.x);
    const border = (/** @type {number} */ y, /** @type {number} */ side, margin = 0) => y + side * ((layers.get(Math.round(y)) ?? 0) + margin);
    const knots = [
      { x: start, y: from.y + (sense * from.height) / 2 },
      { x: start, y: border(from.y, sense, 1) },
      ...via.flatMap(({ x, y }) => (layers.has(Math.round(y)) ? [-sense, sense].map((side) => ({ x, y: border(y, side) })) : [])),
      { x: end, y: border(to.y, -sense, straightEnd) },
      { x: end, y: to.y - (sense * to.height) / 2 },
    ];
    if (label.width > 0 && !layers.has(Math.round(label.y))) settle(label, knots, labels);
    routes.set(key, { curve: smooth(knots), label: { x: label.x, y: label.y } });
  }
  return routes;
}

/**
 * Moves a label between two layers onto the direct curve if there is room. Otherwise the curve
 * goes through the place that dagre kept free for it.
 * @param {Box} label
 * @param {Point[]} knots
 * @param {Box[]} labels
 */
function settle(label, knots, labels) {
  const next = knots.findIndex(({ y }) => y > label.y !== knots[0].y > label.y);
  const [x, y] = [(knots[next - 1].x + knots[next].x) / 2, (knots[next - 1].y + knots[next].y) / 2];
  const collides = (/** @type {Box} */ other) =>
    other !== label && Math.abs(other.x - x) < (other.width + label.width) / 2 + 4 && Math.abs(other.y - y) < (other.height + label.height) / 2 + 2;
  if (labels.some(collides)) knots.splice(next, 0, { x: label.x, y: label.y });
  else Object.assign(label, { x, y });
}

/**
 * Gives the arrows on one side of a box their own places there, in the order in which they head off.
 * @param {Course[]} courses
 */
function spreadPorts(courses) {
  /** @type {Map<Course, Map<Box, number>>} */
  const ports = new Map(courses.map((course) => [course, new Map()]));
  const ends = courses.flatMap((course) => [
    { course, box: course.from, toward: course.via[1] ?? course.to },
    { course, box: course.to, toward: course.via.at(-2) ?? course.from },
  ]);
  for (const side of grouped(ends, ({ box, toward }) => `${box.x} ${box.y} ${toward.y > box.y}`).values()) {
    side.sort((a, b) => a.toward.x - b.toward.x || a.course.label.x - b.course.label.x);
    for (const [i, { course, box }] of side.entries()) {
      const gap = Math.min(portGap, (box.width - 6) / side.length);
      ports.get(course)?.set(box, box.x + (i - (side.length - 1) / 2) * gap);
    }
  }
  return ports;
}

/**
 * Monotone cubic interpolation: the curve never swings past a knot.
 * @param {Point[]} knots
 * @returns {Point[]}
 */
function smooth(knots) {
  const chords = knots.slice(1).map(({ x, y }, i) => (x - knots[i].x) / (y - knots[i].y));
  const slopes = knots.map((_, i) => {
    const [before, after] = [chords[i - 1] ?? 0, chords[i] ?? 0];
    return before * after > 0 ? Math.sign(before) * Math.min(2 * Math.abs(before), 2 * Math.abs(after), Math.abs(before + after) * 0.7) : 0;
  });
  return knots.flatMap((knot, i) => {
    if (i === 0) return knot;
    const last = knots[i - 1];
    const reach = (knot.y - last.y) * 0.45;
    return [{ x: last.x + slopes[i - 1] * reach, y: last.y + reach }, { x: knot.x - slopes[i] * reach, y: knot.y - reach }, knot];
  });
}

/**
 * The width that a box needs on its right for its arrows to itself.
 * @param {Size[]} labels
 */
export const loopRoom = (labels) => labels.reduce((room, { width }) => room + Math.max(width + 4, loopGap), labels.length > 0 ? loopReach : 0);

/**
 * Nests the arrows from a box to itself, with their labels in a row beyond them.
 * @param {Box} box
 * @param {Size[]} labels
 * @returns {Route[]}
 */
export function routeLoops(box, labels) {
  const x = box.x + box.width / 2;
  return labels.map(({ width }, i) => {
    const spread = Math.min(labelHeight / 2 + (i * loopGap) / 1.5, box.height / 2 - 2);
    const reach = loopReach + 2 + Math.min(i, 2) * loopGap;
    const curve = [
      { x, y: box.y - spread },
      { x: x + reach, y: box.y - spread - 9 },
      { x: x + reach, y: box.y + spread + 9 },
      { x, y: box.y + spread },
    ];
    return { curve, label: { x: x + Math.max(loopReach, loopRoom(labels.slice(0, i))) + width / 2 + 4, y: box.y } };
  });
}
