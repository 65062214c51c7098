// The shapes that a theme can name: how large each must be to hold its text, and where its border runs.

import { lineWidth, most, textWidth } from "./lists.js";

export const lineHeight = 15;
export const nameSize = 13;
export const squareHeight = 26;
const ringGap = 3.5;

/**
 * @typedef {object} Shape
 * @property {string} dot its name in Graphviz
 * @property {(width: number, height: number) => number[]} around the width and height that hold a text
 * @property {(x: number, y: number) => number[][]} [corners] of one with these half sides; none if it is round
 * @property {number} [drop] how far the text is below the middle, as a share of the height
 * @property {number} [rings] further outlines
 * @property {boolean} [lined]
 */

/** @type {(shape: Shape, dot: string) => Shape} */
const upsideDown = (shape, dot) => ({ ...shape, dot, drop: -(shape.drop ?? 0), corners: (x, y) => (shape.corners?.(x, y) ?? []).map(([a, b]) => [a, -b]) });

/** @type {(shape: Shape, dot: string, rings: number) => Shape} */
const ringed = (shape, dot, rings) => ({ ...shape, dot, rings, around: (w, h) => shape.around(w, h).map((side) => side + 2 * rings * ringGap) });

/** @type {Record<string, Shape>} */
const basic = {
  Box: { dot: "box", around: (w, h) => [w + 18, h + 12], corners: (x, y) => [[-x, -y], [x, -y], [x, y], [-x, y]] },
  Ellipse: { dot: "ellipse", around: (w, h) => [w * (h > 20 ? 1.3 : 1.1) + 20, h * 1.4 + 10] },
  Circle: { dot: "circle", around: (w, h) => [Math.hypot(w, h) + 10, Math.hypot(w, h) + 10] },
  Egg: {
    dot: "egg",
    around: (w, h) => [w * 1.35 + 20, h * 1.5 + 14],
    corners: (x, y) => Array.from({ length: 36 }, (_, i) => (i * Math.PI) / 18).map((a) => [x * Math.cos(a) * (0.97 + 0.18 * Math.sin(a)), y * Math.sin(a)]),
  },
  Triangle: { dot: "triangle", around: (w, h) => [w * 1.8 + 16, h * 2.3 + 12], drop: 0.25, corners: (x, y) => [[0, -y], [x, y], [-x, y]] },
  Diamond: { dot: "diamond", around: (w, h) => [w * 1.55 + 18, h * 2.3 + 8], corners: (x, y) => [[0, -y], [x, 0], [0, y], [-x, 0]] },
  Trapezoid: { dot: "trapezium", around: (w, h) => [w + 34, h + 12], corners: (x, y) => [[12 - x, -y], [x - 12, -y], [x, y], [-x, y]] },
  Parallelogram: { dot: "parallelogram", around: (w, h) => [w + 34, h + 12], corners: (x, y) => [[12 - x, -y], [x, -y], [x - 12, y], [-x, y]] },
  House: { dot: "house", around: (w, h) => [w + 20, h + 24], drop: 0.13, corners: (x, y) => [[0, -y], [x, 14 - y], [x, y], [-x, y], [-x, 14 - y]] },
  Hexagon: { dot: "hexagon", around: (w, h) => [w + 34, h + 12], corners: (x, y) => [[12 - x, -y], [x - 12, -y], [x, 0], [x - 12, y], [12 - x, y], [-x, 0]] },
  Octagon: {
    dot: "octagon",
    around: (w, h) => [w + 24, h + 16],
    corners: (x, y) => [[9 - x, -y], [x - 9, -y], [x, 9 - y], [x, y - 9], [x - 9, y], [9 - x, y], [-x, y - 9], [-x, 9 - y]],
  },
};

/** @type {Record<string, Shape>} */
export const shapes = {
  ...basic,
  "Dbl Circle": ringed(basic.Circle, "doublecircle", 1),
  "Dbl Octagon": ringed(basic.Octagon, "doubleoctagon", 1),
  "Tpl Octagon": ringed(basic.Octagon, "tripleoctagon", 2),
  "Inv Triangle": upsideDown(basic.Triangle, "invtriangle"),
  "Inv House": upsideDown(basic.House, "invhouse"),
  "Inv Trapezoid": upsideDown(basic.Trapezoid, "invtrapezium"),
  "Lined Diamond": { ...basic.Diamond, dot: "Mdiamond", lined: true },
  "Lined Square": { ...basic.Box, dot: "Msquare", lined: true, around: (w, h) => [Math.max(w, h) + 18, Math.max(w, h) + 18] },
  "Lined Circle": { ...basic.Circle, dot: "Mcircle", lined: true },
};

export const shapeNames = Object.keys(shapes);

/** @param {SceneGrid} grid */
export const gridMeasures = ({ rows, columns, cells }) => ({
  margin: most(rows.map((row) => textWidth(row))) + 16,
  side: Math.max(squareHeight, most([...columns.map((column) => textWidth(column)), ...cells.flat().map(lineWidth)]) + 8),
});

/** @param {string} badge which stands before the name */
export const badgeRoom = (badge) => (badge === "" ? 0 : textWidth(badge) + 15);

/**
 * @param {SceneNode} node
 * @returns {Size}
 */
export function sizeOf({ name, badge, lines, shape, grid }) {
  const nameWidth = textWidth(name, nameSize) + badgeRoom(badge);
  if (grid) {
    const { margin, side } = gridMeasures(grid);
    return { width: Math.max(nameWidth + 18, margin + side * grid.columns.length + 10), height: (grid.rows.length + 2) * squareHeight };
  }
  const [width, height] = shapes[shape].around(Math.max(20, nameWidth, most(lines.map(lineWidth))), (lines.length + (name + badge === "" && lines.length > 0 ? 0 : 1)) * lineHeight);
  return { width, height };
}

/**
 * @param {string} shape
 * @param {Box} box
 * @returns {(point: Point) => boolean} whether a point is inside
 */
export function insideOf(shape, box) {
  const [halfWidth, halfHeight] = [box.width / 2, box.height / 2];
  if (shape === "Box") return ({ x, y }) => Math.abs(x - box.x) < halfWidth && Math.abs(y - box.y) < halfHeight;
  const corners = shapes[shape].corners?.(halfWidth, halfHeight);
  if (!corners) return ({ x, y }) => Math.hypot((x - box.x) / halfWidth, (y - box.y) / halfHeight) < 1;
  return ({ x, y }) =>
    corners.every(([ax, ay], i) => {
      const [bx, by] = corners[(i + 1) % corners.length];
      const side = (/** @type {number} */ px, /** @type {number} */ py) => (bx - ax) * (py - ay) - (by - ay) * (px - ax);
      return side(x - box.x, y - box.y) * side(0, 0) > 0;
    });
}

/**
 * @param {string} name
 * @param {Size} size
 * @returns {string} a path around the origin
 */
export function outlineOf(name, { width, height }) {
  const { corners, rings = 0, lined } = shapes[name];
  const at = (/** @type {number[]} */ point) => point.map((value) => value.toFixed(1)).join(" ");
  /** @type {(x: number, y: number) => string} */
  const ring = (x, y) => (corners ? `M${corners(x, y).map(at).join("L")}Z` : `M${at([-x, 0])}A${at([x, y])} 0 0 1 ${at([x, 0])}A${at([x, y])} 0 0 1 ${at([-x, 0])}Z`);
  const [x, y] = [width / 2, height / 2];
  const outlines = Array.from({ length: rings + 1 }, (_, i) => ring(x - i * ringGap, y - i * ringGap)).join("");
  if (!lined) return outlines;
  if (!corners) return outlines + [-0.8, 0.8].map((share) => `M${at([-0.6 * x, share * y])}h${(1.2 * x).toFixed(1)}`).join("");
  const points = corners(x, y);
  const near = (/** @type {number} */ i, /** @type {number} */ step) => at(points[i].map((value, k) => 0.82 * value + 0.18 * points[(i + step) % points.length][k]));
  return outlines + points.map((_, i) => `M${near(i, 1)}L${near(i, points.length - 1)}`).join("");
}
