// Leads arrows between boxes, wherever those are, and finds places for their labels.
// An arrow is straight if it can be, and otherwise takes the slightest bend that clears the boxes.

import { clamp, grouped, lineWidth, most, tupleKey } from "./lists.js";
import { insideOf } from "./shapes.js";

const labelHeight = 14;
const loopReach = 22;
const clearance = 7;
const detours = [0, 12, -12, 24, -24, 38, -38, 54, -54, 74, -74, 100, -100];
const labelStops = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
/** Past this many arrows, only one of each relation bears its name, and its colour names the rest. */
const maxNamedArrows = 22;

/**
 * @param {Scene} scene
 * @returns {Set<SceneEdge>} the arrows that get a label
 */
export function labelledEdges({ edges }) {
  const worded = edges.filter(({ label }) => lineWidth(label) > 0);
  if (edges.length <= maxNamedArrows) return new Set(worded);
  const byColor = grouped(worded.filter(({ plain }) => plain), ({ color, style }) => `${color} ${style}`);
  const named = [...byColor.values()].flatMap((alike) => (alike.every(({ relation }) => relation === alike[0].relation) ? alike.slice(0, 1) : alike));
  return new Set([...worded.filter(({ plain }) => !plain), ...named]);
}

/**
 * The width that a box needs on its right for its arrows to itself.
 * @param {number[]} labelWidths
 */
export const loopRoom = (labelWidths) => loopReach + 5 * labelWidths.length + most(labelWidths);

/** @type {(curve: Point[], t: number) => Point} */
export function pointOn([a, b, c, d], t) {
  const s = 1 - t;
  const [p, q, r, u] = [s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t];
  return { x: p * a.x + q * b.x + r * c.x + u * d.x, y: p * a.y + q * b.y + r * c.y + u * d.y };
}

/**
 * @param {Scene} scene
 * @param {Layout} layout
 * @returns {Route[]}
 */
export function routeAll(scene, layout) {
  const boxOf = (/** @type {string} */ key) => /** @type {Box} */ (layout.get(key));
  const inside = (/** @type {string} */ key) => insideOf(scene.nodes.get(key)?.shape ?? "Box", boxOf(key));
  const boxes = [...scene.nodes.keys()].map(boxOf);
  const labelled = labelledEdges(scene);
  const widthOf = (/** @type {SceneEdge} */ edge) => (labelled.has(edge) ? lineWidth(edge.label) + 4 : 0);
  const routes = [...grouped(scene.edges, ({ from, to }) => tupleKey([from, to].sort())).values()].flatMap((edges) => {
    const { from, to } = edges[0];
    if (from === to) return routeLoops(edges, boxOf(from), inside(from), edges.map(widthOf));
    const bends = bendsBetween(boxOf(from), boxOf(to), edges.map(widthOf), boxes);
    return edges.map((edge, i) => {
      const curve = arc(boxOf(edge.from), boxOf(edge.to), edge.from === from ? bends[i] : -bends[i], inside(edge.from), inside(edge.to));
      return { edge, curve, label: null };
    });
  });
  placeLabels(routes, boxes, widthOf);
  return routes;
}

/**
 * Fans out the arrows between two boxes.
 * @param {Box} from
 * @param {Box} to
 * @param {number[]} labelWidths
 * @param {Box[]} boxes
 * @returns {number[]} how far the middle of each is from the straight line
 */
function bendsBetween(from, to, labelWidths, boxes) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [ux, uy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const obstacles = boxes
    .filter((box) => box !== from && box !== to)
    .map((box) => ({ box, t: ((box.x - from.x) * ux + (box.y - from.y) * uy) / length, offset: (box.y - from.y) * ux - (box.x - from.x) * uy }))
    .filter(({ t, offset, box }) => t > 0.02 && t < 0.98 && Math.abs(offset) < 160 + box.width);
  const hits = (/** @type {number} */ bend) =>
    obstacles.filter(({ box, t, offset }) => {
      const slope = (4 * bend * (1 - 2 * t)) / length;
      const extent = Math.abs(uy + slope * ux) * (box.width / 2 + clearance) + Math.abs(ux - slope * uy) * (box.height / 2 + clearance);
      return Math.abs(4 * t * (1 - t) * bend - offset) < extent;
    }).length;
  const spacing = clamp(Math.abs(uy) * (most(labelWidths) * 0.75 + 6) + Math.abs(ux) * 18, 16, Math.max(18, Math.min(64, (0.8 * length) / labelWidths.length)));
  /** @type {number[]} */
  const bends = [];
  for (let i = 0; i < labelWidths.length; i++) {
    let best = { bend: 0, cost: Infinity };
    for (const detour of detours) {
      if (Math.abs(detour) >= best.cost) break;
      const bend = (i - (labelWidths.length - 1) / 2) * spacing + detour;
      const cost = Math.abs(detour) + 130 * hits(bend) + (bends.some((other) => Math.abs(other - bend) < 15) ? 400 : 0);
      if (cost < best.cost) best = { bend, cost };
    }
    bends.push(best.bend);
  }
  return bends;
}

/**
 * The part of a parabola from centre to centre that is outside both boxes.
 * @param {Point} from
 * @param {Point} to
 * @param {number} bend
 * @param {(point: Point) => boolean} inFrom
 * @param {(point: Point) => boolean} inTo
 * @returns {Point[]}
 */
function arc(from, to, bend, inFrom, inTo) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const lift = (4 * bend) / (Math.hypot(dx, dy) || 1);
  const at = (/** @type {number} */ t) => ({ x: from.x + dx * t - dy * lift * t * (1 - t), y: from.y + dy * t + dx * lift * t * (1 - t) });
  const [start, end] = [border((t) => inFrom(at(t)), 0, 1), border((t) => inTo(at(t)), 1, 0)];
  const handle = (/** @type {number} */ t, /** @type {number} */ share) => {
    const { x, y } = at(t);
    return { x: x + (dx - dy * lift * (1 - 2 * t)) * share, y: y + (dy + dx * lift * (1 - 2 * t)) * share };
  };
  return [at(start), handle(start, (end - start) / 3), handle(end, (start - end) / 3), at(end)];
}

/** @type {(holds: (t: number) => boolean, within: number, beyond: number) => number} where something stops holding */
function border(holds, within, beyond) {
  for (let i = 0; i < 11; i++) {
    const middle = (within + beyond) / 2;
    if (holds(middle)) within = middle;
    else beyond = middle;
  }
  return beyond;
}

/**
 * Nests the arrows from a box to itself, with their labels in a column beyond them.
 * @param {SceneEdge[]} edges
 * @param {Box} box
 * @param {(point: Point) => boolean} inside
 * @param {number[]} labelWidths
 * @returns {Route[]}
 */
function routeLoops(edges, box, inside, labelWidths) {
  const right = box.x + box.width / 2;
  return edges.map((edge, i) => {
    const spread = Math.min(6 + i * 4, box.height / 2 - 2);
    const onBorder = (/** @type {number} */ y) => ({ x: border((x) => inside({ x, y }), box.x, right + 1), y });
    const x = right + (loopReach + i * 5) * 1.3;
    const curve = [onBorder(box.y - spread), { x, y: box.y - spread - 10 }, { x, y: box.y + spread + 10 }, onBorder(box.y + spread)];
    const width = labelWidths[i];
    const label = { x: right + loopReach + 5 * edges.length - 2 + width / 2, y: box.y + (i - (edges.length - 1) / 2) * labelHeight, width, height: labelHeight };
    return { edge, curve, label: width > 0 ? label : null };
  });
}

/** @type {(a: Box, b: Box) => number} */
function overlapOf(a, b) {
  const across = (a.width + b.width) / 2 - Math.abs(a.x - b.x);
  return across <= 0 ? 0 : Math.min(across, a.width) * clamp((a.height + b.height) / 2 - Math.abs(a.y - b.y), 0, a.height);
}

/**
 * Puts each label on or beside its arrow where it covers least. A relation's name is not repeated where there is no room.
 * @param {Route[]} routes
 * @param {Box[]} boxes
 * @param {(edge: SceneEdge) => number} widthOf
 */
function placeLabels(routes, boxes, widthOf) {
  const heads = routes.map(({ curve }) => ({ ...pointOn(curve, 0.96), width: 10, height: 10 }));
  const taken = [...boxes, ...(routes.length > 60 ? [] : heads), ...routes.flatMap(({ label }) => label ?? [])];
  const trails = routes.length > 60 ? [] : routes.flatMap((route) => Array.from({ length: 13 }, (_, i) => ({ route, ...pointOn(route.curve, (i + 1) / 14) })));
  const named = new Set();
  for (const route of routes.filter(({ edge, label }) => !label && widthOf(edge) > 0).sort((a, b) => Number(a.edge.plain) - Number(b.edge.plain))) {
    const width = widthOf(route.edge);
    const [start, , , end] = route.curve;
    const steep = Math.abs(end.y - start.y) > Math.abs(end.x - start.x) / 2;
    let best = { label: { x: 0, y: 0, width, height: labelHeight }, covered: 0, cost: Infinity };
    for (const side of [0, 1, -1]) {
      for (const t of labelStops) {
        const straying = Math.abs(t - 0.5) * 30 + Math.abs(side) * 14;
        if (straying >= best.cost) continue;
        const { x, y } = pointOn(route.curve, t);
        const label = { x: x + (steep ? side * (width / 2 + 2) : 0), y: y - (steep ? 0 : side * 9), width, height: labelHeight };
        const covered = taken.reduce((area, box) => area + overlapOf(label, box), 0);
        const crossed = trails.filter((point) => point.route !== route && Math.abs(point.y - label.y) < 9 && Math.abs(point.x - label.x) < width / 2 + 3).length;
        const cost = straying + covered + 10 * crossed;
        if (cost < best.cost) best = { label, covered, cost };
      }
    }
    if (best.covered > 30 && route.edge.plain && named.has(route.edge.relation)) continue;
    named.add(route.edge.relation);
    taken.push((route.label = best.label));
  }
}

/**
 * @param {Layout} layout
 * @param {Route[]} routes
 * @returns {Box} all that they cover
 */
export function boundsOf(layout, routes) {
  const bends = routes.flatMap(({ curve }) => [0.3, 0.5, 0.7].map((t) => ({ ...pointOn(curve, t), width: 2, height: 2 })));
  const boxes = [...layout.values(), ...bends, ...routes.flatMap(({ label }) => label ?? [])];
  if (boxes.length === 0) return { x: 0, y: 0, width: 1, height: 1 };
  const edge = (/** @type {(box: Box) => number} */ side) => boxes.reduce((far, box) => Math.max(far, side(box)), -Infinity);
  const [left, right] = [-edge(({ x, width }) => width / 2 - x), edge(({ x, width }) => x + width / 2)];
  const [top, bottom] = [-edge(({ y, height }) => height / 2 - y), edge(({ y, height }) => y + height / 2)];
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}
