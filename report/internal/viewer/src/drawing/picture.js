// Pictures to keep: some states of an instance side by side, as SVG or as Graphviz's DOT.

import { layOut } from "./layout.js";
import { escapeXml, most, textOf, textWidth } from "./lists.js";
import { mark, moveBy, paintScene } from "./paint.js";
import { boxColors, lightPalette, lineColor } from "./palette.js";
import { boundsOf, routeAll } from "./routes.js";
import { sceneAt } from "./scene.js";
import { shapes } from "./shapes.js";
import { Stage } from "./stage.js";
import { ThemeDocument } from "./theme.js";

const maxPanels = 400;
const panelMargin = 18;
const captionHeight = 26;
const sheetWidth = 1500;
/** The command line has no compiler for this code, so it untangles less than a browser does. */
const commandLineEffort = 8e5;

/** @typedef {{ caption: string, scene: Scene }} Panel */

/**
 * What `--svg` and `--dot` write. Go calls it.
 * @param {string} json of a Page
 * @param {"svg" | "dot"} format
 */
export function pictureOf(json, format) {
  /** @type {Page} */
  const page = JSON.parse(json);
  const stage = new Stage(page, new ThemeDocument(page.theme.nodes), page.project);
  const panels = panelsOf(stage, null);
  if (format === "dot") return dotOf(page.title, panels);
  const room = panels.length > 1 ? { width: 560, height: 520 } : { width: 960, height: 720 };
  return svgOf(page.title, panels, layOut(panels.map(({ scene }) => scene), room, commandLineEffort), stage.look.magnification());
}

/**
 * A picture has each state as it is, without marks of what has changed.
 * @param {Stage} stage
 * @param {number[][] | null} places null for all
 * @returns {Panel[]}
 */
export function panelsOf(stage, places) {
  const { projection } = stage;
  if (!places && projection.count() > maxPanels) throw new RangeError(`a picture has room for ${maxPanels} states, not ${projection.count()}; project over fewer signatures`);
  return (places ?? projection.everywhere()).map((at) => {
    const { nodes, edges } = sceneAt(stage, { at, previous: null });
    return { caption: captionAt(stage, at), scene: { nodes: new Map([...nodes].filter(([, { presence }]) => presence !== "absent")), edges } };
  });
}

/**
 * @param {Stage} stage
 * @param {number[]} at
 */
function captionAt({ projection }, at) {
  if (at.length === 0) return "";
  const { stops, loop } = projection.axes[0];
  const before = stops[at[0] - 1]?.event;
  const { event } = stops[at[0]];
  const returns = loop !== null && at[0] === stops.length - 1 ? `; then${event && `, after ${event},`} back to ${stops[loop].name}` : "";
  return projection.nameOf(at) + (before ? `, after ${before}` : "") + returns;
}

/**
 * @param {string} title
 * @param {Panel[]} panels
 * @param {Layout} layout
 * @param {number} scale
 */
export function svgOf(title, panels, layout, scale) {
  const routes = panels.map(({ scene }) => routeAll(scene, layout));
  const bounds = boundsOf(new Map([...layout].filter(([key]) => panels.some(({ scene }) => scene.nodes.has(key)))), routes.flat());
  const top = panels[0].caption === "" ? 0 : captionHeight;
  const width = Math.ceil(Math.max(bounds.width, most(panels.map(({ caption }) => textWidth(caption)))) + 2 * panelMargin);
  const height = Math.ceil(bounds.height + 2 * panelMargin + top);
  const rows = Math.ceil(panels.length / Math.max(1, Math.floor(sheetWidth / width)));
  const across = Math.ceil(panels.length / rows);
  const drawn = panels.map(({ caption, scene }, i) =>
    mark(
      "g",
      { class: "state", transform: moveBy((i % across) * width, Math.floor(i / across) * height) },
      ...(panels.length > 1 ? [mark("rect", { x: 3, y: 3, width: width - 6, height: height - 6, rx: 6, fill: "none", stroke: "#d9dde3" })] : []),
      ...(caption ? [mark("text", { x: panelMargin, y: 23, fill: lightPalette.text, "font-family": "sans-serif", "font-size": 13 }, caption)] : []),
      mark("g", { transform: moveBy(width / 2 - bounds.x, (height + top) / 2 - bounds.y) }, paintScene(scene, layout, routes[i], lightPalette)),
    ),
  );
  const sheet = { width: across * width, height: rows * height };
  const size = { width: Math.round(sheet.width * scale), height: Math.round(sheet.height * scale), viewBox: `0 0 ${sheet.width} ${sheet.height}` };
  const root = mark("svg", { xmlns: "http://www.w3.org/2000/svg", ...size, "xml:space": "preserve" }, mark("title", {}, title), mark("rect", { ...sheet, fill: lightPalette.page }), ...drawn);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${markupOf(root)}\n`;
}

/**
 * @param {Mark | string} node
 * @returns {string}
 */
function markupOf(node) {
  if (typeof node === "string") return escapeXml(node);
  const attributes = Object.entries(node.attributes).filter(([name]) => !name.startsWith("data-"));
  const head = node.tag + attributes.map(([name, value]) => ` ${name}="${typeof value === "number" ? value : escapeXml(value)}"`).join("");
  const gap = node.tag === "g" || node.tag === "svg" ? "\n" : "";
  return node.children.length === 0 ? `<${head}/>` : `<${head}>${gap}${node.children.map(markupOf).join(gap)}${gap}</${node.tag}>`;
}

/**
 * Graphviz reads escapes and entities in a quoted label.
 * @param {string[]} lines
 */
const quoted = (...lines) => `"${lines.map((line) => line.replace(/[\\"]/g, "\\$&").replace(/&/g, "&amp;").replace(/\p{Cc}/gu, " ")).join("\\n")}"`;

/**
 * @param {string} title
 * @param {Panel[]} panels
 */
export function dotOf(title, panels) {
  const body = panels.flatMap(({ caption, scene }, i) => {
    const ids = new Map([...scene.nodes.keys()].map((key, k) => [key, panels.length > 1 ? `s${i}n${k}` : `n${k}`]));
    const lines = [
      ...(caption ? [`label=${quoted(caption)};`] : []),
      ...[...scene.nodes].map(([key, node]) => `${ids.get(key)} [${dotNode(node)}];`),
      ...scene.edges.map((edge) => `${(edge.flow < 0 ? [edge.to, edge.from] : [edge.from, edge.to]).map((key) => ids.get(key)).join(" -> ")} [${dotEdge(edge)}];`),
    ];
    // Graphviz leaves out a cluster with nothing in it.
    if (ids.size === 0) lines.push(`empty${i} [label="", style=invis];`);
    return panels.length > 1 ? [`subgraph cluster_${i} {`, ...lines.map((line) => `  ${line}`), "}"] : lines;
  });
  const defaults = ["graph", "node", "edge"].map((kind) => `${kind} [fontname="Helvetica", fontsize=12];`);
  return `digraph ${quoted(title)} {\n${[...defaults, ...body].map((line) => `  ${line}\n`).join("")}}\n`;
}

/** @param {SceneNode} node */
function dotNode({ name, lines, badge, color, shape, style, grid }) {
  if (grid) {
    const escaped = (/** @type {string} */ text) => escapeXml(text.replaceAll("\\", "\\\\"));
    const row = (/** @type {string[]} */ cells) => `<tr>${cells.map((text) => `<td width="22">${escaped(text)}</td>`).join("")}</tr>`;
    const heading = `<tr><td border="0" colspan="${grid.columns.length + 1}">${escaped(name)}</td></tr>`;
    const rows = [["", ...grid.columns], ...grid.cells.map((cells, y) => [grid.rows[y], ...cells.map(textOf)])];
    return `shape=plain, label=<<table border="0" cellborder="1" cellspacing="0">${heading}${rows.map(row).join("")}</table>>`;
  }
  const { fill, stroke, ink } = boxColors(color, lightPalette);
  const label = quoted(...[name, badge && `(${badge})`, ...lines.map(textOf)].filter((line) => line !== ""));
  return `label=${label}, shape=${shapes[shape].dot}, style="filled,${style.toLowerCase()}", fillcolor="${fill}", color="${stroke}", fontcolor="${ink.text}"`;
}

/** @param {SceneEdge} edge */
function dotEdge({ label, color, style, both, flow, weight }) {
  const ink = lineColor(color, lightPalette);
  const direction = both ? ", dir=both" : flow < 0 ? ", dir=back" : flow === 0 ? ", constraint=false" : "";
  return `label=${quoted(textOf(label))}, color="${ink}", fontcolor="${ink}", style=${style.toLowerCase()}${direction}${weight > 1 ? `, weight=${Math.min(weight, 100)}` : ""}`;
}
