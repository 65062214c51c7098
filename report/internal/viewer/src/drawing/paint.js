// Turns a scene into SVG, with every colour spelled out, so that the page and a saved picture look the same.

import { fontSize, textWidth } from "./lists.js";
import { blend, boxColors, lineColor, witnessColors } from "./palette.js";
import { badgeRoom, gridMeasures, lineHeight, nameSize, outlineOf, shapes, squareHeight } from "./shapes.js";

/** @type {(tag: string, attributes: Mark["attributes"], ...children: Mark["children"]) => Mark} */
export const mark = (tag, attributes, ...children) => ({ tag, attributes, children });

/** @param {number} value */
const rounded = (value) => Math.round(value * 10) / 10;

/** @type {(x: number, y: number) => string} */
export const moveBy = (x, y) => `translate(${rounded(x)} ${rounded(y)})`;

/** From the middle of a line of text to its baseline. */
const baseline = 4;

/**
 * @param {Scene} scene
 * @param {Layout} layout
 * @param {Route[]} routes
 * @param {Palette} palette
 */
export function paintScene(scene, layout, routes, palette) {
  // Changed arrows come last, to lie on top, and labels lie on all arrows.
  const sorted = routes.toSorted((a, b) => Number(a.edge.change !== "kept") - Number(b.edge.change !== "kept"));
  return mark(
    "g",
    { "font-family": "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace", "font-size": fontSize, "text-anchor": "middle" },
    ...sorted.map((route) => paintArrow(route, palette)),
    ...[...scene.nodes].map(([key, node]) => paintNode(key, node, /** @type {Box} */ (layout.get(key)), palette)),
    ...sorted.flatMap(({ edge, label }) => (label ? paintLabel(edge, label, palette) : [])),
  );
}

/**
 * @param {Line} line
 * @param {Point} at
 * @param {string} color
 * @param {Palette} ink
 */
function paintLine(line, { x, y }, color, ink) {
  /** @type {Record<string, Mark["attributes"]>} */
  const marks = { quiet: { fill: ink.quiet }, added: { fill: ink.added, "font-weight": 700 }, removed: { fill: ink.removed, "text-decoration": "line-through" } };
  const phrases = line.map(({ text, mark: how }) => (how === "kept" ? text : mark("tspan", { class: how, ...marks[how] }, text)));
  return mark("text", { x: rounded(x), y: rounded(y + baseline), fill: color }, ...phrases);
}

/**
 * @param {string} style
 * @param {string} stroke
 * @returns {Mark["attributes"]}
 */
function pen(style, stroke, bold = false) {
  const dashes = { Dashed: "6 4", Dotted: "1.5 3" }[style];
  return { stroke, "stroke-width": bold || style === "Bold" ? 2.6 : 1.3, ...(dashes && { "stroke-dasharray": dashes }) };
}

/**
 * @param {string} key
 * @param {SceneNode} node
 * @param {Box} box
 * @param {Palette} palette
 */
function paintNode(key, node, box, palette) {
  const { name, lines, presence, shape, badge, grid } = node;
  const gone = presence === "removed" || presence === "absent";
  const colors = boxColors(gone ? -1 : node.color, palette);
  const changed = lines.flat().some((phrase) => phrase.mark === "added" || phrase.mark === "removed");
  const stroke = presence === "added" || presence === "removed" ? palette[presence] : colors.stroke;
  const skin = { class: "box", fill: gone ? palette.page : colors.fill, ...pen(gone ? "Dashed" : node.style, stroke, changed || presence === "added") };
  const [width, height] = [rounded(box.width), rounded(box.height)];
  const outline = shape === "Box" ? mark("rect", { ...skin, x: -width / 2, y: -height / 2, width, height, rx: 6 }) : mark("path", { ...skin, d: outlineOf(shape, box) });
  const nameLines = name + badge === "" ? 0 : 1;
  const top = grid ? 14 - height / 2 : (shapes[shape].drop ?? 0) * height - ((lines.length + nameLines - 1) * lineHeight) / 2;
  const nameColor = presence === "removed" ? palette.removed : colors.ink.text;
  return mark(
    "g",
    { class: `node ${presence}${changed ? " changed" : ""}`, "data-key": encodeURIComponent(key), transform: moveBy(box.x, box.y), ...(presence === "absent" && { opacity: 0.35 }) },
    outline,
    mark("text", { class: "name", x: rounded(badgeRoom(badge) / 2), y: rounded(top + baseline), fill: nameColor, "font-size": nameSize, "font-weight": 700 }, name),
    ...lines.map((line, i) => paintLine(line, { x: 0, y: top + (i + nameLines) * lineHeight }, colors.ink.text, colors.ink)),
    ...(grid ? [paintGrid(grid, box, palette)] : []),
    ...(badge ? [paintBadge(badge, { x: -textWidth(name, nameSize) / 2 - 3, y: top })] : []),
  );
}

/**
 * @param {string} text
 * @param {Point} at
 */
function paintBadge(text, { x, y }) {
  const length = rounded(textWidth(text) + 10);
  return mark(
    "g",
    { class: "badge", transform: moveBy(x, y) },
    mark("rect", { x: -length / 2, y: -8, width: length, height: 15, rx: 7.5, fill: witnessColors.fill, stroke: witnessColors.text, "stroke-width": 0.4 }),
    mark("text", { y: baseline - 0.5, fill: witnessColors.text, "font-weight": 700 }, text),
  );
}

/**
 * @param {SceneGrid} grid
 * @param {Size} size
 * @param {Palette} palette
 */
function paintGrid(grid, size, palette) {
  const { rows, columns, cells, block } = grid;
  const { margin } = gridMeasures(grid);
  const side = rounded((size.width - margin - 10) / columns.length);
  const rule = blend(palette.quiet, palette.page, 0.4);
  const heading = (/** @type {string} */ text, /** @type {Point} */ at) => paintLine([{ text, mark: "kept" }], at, palette.quiet, palette);
  const squares = cells.flatMap((row, y) =>
    row.flatMap((cell, x) => {
      const shaded = block > 0 ? (Math.floor(x / block) + Math.floor(y / block)) % 2 : (x + y) % 2;
      const fill = shaded ? blend(palette.hues[0], palette.page, 0.13) : palette.page;
      const square = mark("rect", { class: "square", x: rounded(x * side), y: y * squareHeight, width: side, height: squareHeight, fill, stroke: rule });
      return cell.length > 0 ? [square, paintLine(cell, { x: (x + 0.5) * side, y: (y + 0.5) * squareHeight }, palette.text, palette)] : [square];
    }),
  );
  return mark(
    "g",
    { class: "grid", transform: moveBy(margin - size.width / 2, 2 * squareHeight - 8 - size.height / 2) },
    ...columns.map((column, x) => heading(column, { x: (x + 0.5) * side, y: -10 })),
    ...rows.map((row, y) => heading(row, { x: 2 - margin / 2, y: (y + 0.5) * squareHeight })),
    ...squares,
  );
}

/**
 * The head of an arrow that arrives at `tip` from the direction of `from`.
 * @type {(from: Point, tip: Point) => Mark["attributes"]}
 */
export function arrowHead(from, tip) {
  const angle = (Math.atan2(tip.y - from.y, tip.x - from.x) * 180) / Math.PI;
  return { class: "head", d: "M0.5 0L-9 4L-9 -4Z", transform: `${moveBy(tip.x, tip.y)} rotate(${rounded(angle)})` };
}

/** @type {(edge: SceneEdge, palette: Palette) => string} */
const edgeColor = ({ change, color }, palette) => (change === "kept" ? lineColor(color, palette) : palette[change]);

/** @param {SceneEdge} edge */
const endsOf = ({ from, to }) => ({ "data-from": encodeURIComponent(from), "data-to": encodeURIComponent(to) });

/**
 * @param {Route} route
 * @param {Palette} palette
 */
function paintArrow({ edge, curve }, palette) {
  const color = edgeColor(edge, palette);
  const [start, ...rest] = curve.map(({ x, y }) => `${rounded(x)} ${rounded(y)}`);
  const heads = [arrowHead(curve[2], curve[3]), ...(edge.both ? [arrowHead(curve[1], curve[0])] : [])];
  return mark(
    "g",
    { class: `edge ${edge.change}`, ...endsOf(edge) },
    mark("title", {}, edge.tip),
    mark("path", { d: `M${start}C${rest.join(" ")}`, fill: "none", ...pen(edge.change === "removed" ? "Dashed" : edge.style, color, edge.change === "added") }),
    ...heads.map((head) => mark("path", { ...head, fill: color })),
  );
}

/**
 * @param {SceneEdge} edge
 * @param {Box} box
 * @param {Palette} palette
 */
function paintLabel(edge, { x, y, width, height }, palette) {
  const own = edge.label.map((phrase) => (phrase.mark === edge.change ? { ...phrase, mark: /** @type {Change} */ ("kept") } : phrase));
  return mark(
    "g",
    { class: `label ${edge.change}`, ...endsOf(edge) },
    mark("rect", { x: rounded(x - width / 2), y: rounded(y - height / 2), width: rounded(width), height, rx: 3, fill: palette.page, "fill-opacity": 0.88 }),
    paintLine(own, { x, y }, edgeColor(edge, palette), palette),
  );
}
