// Places everything that any state shows, once, so that nothing moves from state to state.

import { textWidth } from "./dom.js";
import { grouped } from "./instance.js";
import { loopRoom, routeAll, routeLoops } from "./routes.js";

export const nameHeight = 32;
export const lineHeight = 17;
const partGap = 36;

/** @typedef {Size & { from: string, to: string }} Link the size is that of its label */
/** @typedef {{ sizes: Map<string, Size>, links: Map<string, Link> }} Part */

/** @param {Line} line */
const lineWidth = (line) => textWidth(line.map(({ text }) => text).join(""), 12);

/**
 * @param {Scene[]} scenes
 * @param {Size} room in which the graph will be seen
 * @returns {Layout}
 */
export function layOut(scenes, room) {
  const parts = connectedParts(unite(scenes));
  const candidates = [layer, layerSideways].flatMap((arrange) => {
    const layouts = parts.map(arrange).sort((a, b) => b.height - a.height);
    const area = layouts.reduce((sum, { width, height }) => sum + (width + partGap) * (height + partGap), 0);
    const ideal = Math.sqrt((area * room.width) / room.height);
    return [1.3, 1, 1.7, 2.2].map((slack) => shelve(layouts, ideal * slack));
  });
  const scale = (/** @type {Size} */ { width, height }) => Math.min(room.width / width, room.height / height, 1.2);
  return candidates.reduce((best, candidate) => (scale(candidate) > scale(best) * 1.05 ? candidate : best));
}

/**
 * @param {Scene[]} scenes
 * @returns {Part} every node and edge, each at its largest
 */
function unite(scenes) {
  /** @type {Part} */
  const { sizes, links } = { sizes: new Map(), links: new Map() };
  for (const { nodes, edges } of scenes) {
    for (const [key, { name, lines }] of nodes) {
      const old = sizes.get(key) ?? { width: 56, height: nameHeight };
      sizes.set(key, {
        width: Math.max(old.width, textWidth(name, 13) + 24, ...lines.map((line) => lineWidth(line) + 20)),
        height: Math.max(old.height, lines.length > 0 ? nameHeight + lines.length * lineHeight + 3 : 0),
      });
    }
    for (const [key, { from, to, label }] of edges) {
      const width = Math.max(links.get(key)?.width ?? 0, lineWidth(label));
      links.set(key, { from, to, width, height: width > 0 ? 14 : 0 });
    }
  }
  return { sizes, links };
}

/**
 * dagre would set unconnected parts in one long row, so each is laid out alone.
 * @param {Part} whole
 * @returns {Part[]}
 */
function connectedParts({ sizes, links }) {
  const graph = new dagre.graphlib.Graph();
  for (const key of sizes.keys()) graph.setNode(nodeId(key));
  for (const { from, to } of links.values()) graph.setEdge(nodeId(from), nodeId(to));
  return dagre.graphlib.alg.components(graph).map((/** @type {string[]} */ ids) => {
    const members = new Set(ids);
    return {
      sizes: new Map([...sizes].filter(([key]) => members.has(nodeId(key)))),
      links: new Map([...links].filter(([, { from }]) => members.has(nodeId(from)))),
    };
  });
}

/**
 * dagre keeps nodes in plain objects, where a name such as `constructor` is already taken.
 * @param {string} key
 */
const nodeId = (key) => `:${key}`;

/**
 * Lays a part out in layers from top to bottom.
 * @param {Part} part
 * @returns {Layout}
 */
function layer({ sizes, links }) {
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({ nodesep: 22, edgesep: 12, ranksep: links.size > 12 ? 84 : 64 });
  const arrows = [...links].filter(([, { from, to }]) => from !== to);
  const loops = grouped([...links].filter(([, { from, to }]) => from === to), ([, { from }]) => from);
  const loopLabels = (/** @type {string} */ key) => (loops.get(key) ?? []).map(([, link]) => link);
  for (const [key, { width, height }] of sizes) graph.setNode(nodeId(key), { width: width + loopRoom(loopLabels(key)), height });
  for (const [key, { from, to, width, height }] of arrows) graph.setEdge(nodeId(from), nodeId(to), { width, height, labelpos: "c" }, key);
  dagre.layout(graph);

  const boxOf = (/** @type {string} */ key) => {
    const { x, y, width, height } = graph.node(nodeId(key));
    const room = loopRoom(loopLabels(key));
    return { x: x - room / 2, y, width: width - room, height };
  };
  const boxes = new Map([...sizes.keys()].map((key) => [key, boxOf(key)]));
  const courses = new Map(
    arrows.map(([key, { from, to, width, height }]) => {
      const { points, x, y } = graph.edge(nodeId(from), nodeId(to), key);
      const label = { ...(x === undefined ? points[points.length >> 1] : { x, y }), width, height };
      return [key, { from: boxOf(from), to: boxOf(to), via: points.slice(1, -1), label }];
    }),
  );
  const routes = routeAll(courses, [...boxes.values()]);
  for (const [key, own] of loops) routeLoops(boxOf(key), loopLabels(key)).forEach((route, i) => routes.set(own[i][0], route));
  return { width: graph.graph().width, height: graph.graph().height, boxes, routes };
}

/**
 * Lays a part out in layers from left to right.
 * @param {Part} part
 * @returns {Layout}
 */
function layerSideways({ sizes, links }) {
  const turn = (/** @type {Size} */ { width, height }) => ({ width: height, height: width });
  const mirror = (/** @type {Point} */ { x, y }) => ({ x: y, y: x });
  const upright = layer({ sizes: mapValues(sizes, turn), links: mapValues(links, (link) => ({ ...link, ...turn(link) })) });
  return {
    ...turn(upright),
    boxes: mapValues(upright.boxes, (box) => ({ ...mirror(box), ...turn(box) })),
    routes: mapValues(upright.routes, ({ curve, label }) => ({ curve: curve.map(mirror), label: mirror(label) })),
  };
}

/**
 * @template A, B
 * @param {Map<string, A>} map
 * @param {(value: A) => B} change
 */
const mapValues = (map, change) => new Map([...map].map(([key, value]) => [key, change(value)]));

/**
 * Sets layouts side by side in rows of a width.
 * @param {Layout[]} layouts
 * @param {number} rowWidth
 * @returns {Layout}
 */
function shelve(layouts, rowWidth) {
  const limit = Math.max(rowWidth, ...layouts.map(({ width }) => width));
  /** @type {Layout} */
  const whole = { width: 1, height: 1, boxes: new Map(), routes: new Map() };
  let [left, top] = [0, 0];
  for (const { width, height, boxes, routes } of layouts) {
    if (left + width > limit) [left, top] = [0, whole.height + partGap];
    const moved = (/** @type {Point} */ { x, y }) => ({ x: x + left, y: y + top });
    for (const [key, box] of boxes) whole.boxes.set(key, { ...box, ...moved(box) });
    for (const [key, { curve, label }] of routes) whole.routes.set(key, { curve: curve.map(moved), label: moved(label) });
    whole.width = Math.max(whole.width, left + width);
    whole.height = Math.max(whole.height, top + height);
    left += width + partGap;
  }
  return whole;
}
