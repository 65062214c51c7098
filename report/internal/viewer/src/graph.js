// Draws one scene at the places that the layout gives.

import { arrowHead, svg, textWidth } from "./dom.js";
import { lineHeight, nameHeight } from "./layout.js";

/**
 * @param {HTMLElement} canvas
 * @param {Scene} scene
 * @param {Layout} layout
 */
export function drawGraph(canvas, scene, layout) {
  /** @type {{ element: SVGElement, atoms: string[] }[]} */
  const drawn = [];
  // Changed arrows come last, to lie on top.
  for (const [key, edge] of [...scene.edges].sort(([, a], [, b]) => Number(a.change !== "kept") - Number(b.change !== "kept"))) {
    const route = layout.routes.get(key);
    if (route) drawn.push({ element: edgeElement(edge, route), atoms: [edge.from, edge.to] });
  }
  /** @param {string | null} atom whose neighbourhood stands out */
  const spotlight = (atom) => {
    const near = new Set(drawn.flatMap(({ atoms }) => (atom !== null && atoms.includes(atom) ? atoms : [])));
    for (const { element, atoms } of drawn) {
      const lit = atom === null || (atoms.length === 1 ? near.has(atoms[0]) : atoms.includes(atom));
      element.classList.toggle("faded", !lit);
    }
  };
  for (const [key, node] of scene.nodes) {
    const box = layout.boxes.get(key);
    if (!box) continue;
    const element = nodeElement(node, box);
    element.addEventListener("pointerenter", () => spotlight(key));
    element.addEventListener("pointerleave", () => spotlight(null));
    drawn.push({ element, atoms: [key] });
  }
  canvas.replaceChildren(...drawn.map(({ element }) => element));
}

/**
 * @param {Line} line
 * @param {Point} at
 */
const lineElement = (line, { x, y }) => svg("text", { x, y }, ...line.map(({ text, mark }) => svg("tspan", { class: mark }, text)));

/**
 * @param {SceneNode} node
 * @param {Box} box
 */
function nodeElement({ name, hue, presence, lines, badge }, { x, y, width, height }) {
  const changed = lines.flat().some(({ mark }) => mark === "added" || mark === "removed");
  const top = lines.length > 0 ? -(nameHeight + lines.length * lineHeight + 3) / 2 : -nameHeight / 2;
  const element = svg(
    "g",
    { class: `node ${hue} ${presence}${changed ? " changed" : ""}`, transform: `translate(${x} ${y})` },
    svg("rect", { class: "box", x: -width / 2, y: -height / 2, width, height, rx: 7 }),
    svg("text", { class: "name", y: top + nameHeight / 2 }, name),
    ...lines.map((line, i) => lineElement(line, { x: 0, y: top + nameHeight + (i + 0.2) * lineHeight })),
  );
  if (badge) {
    const size = textWidth(badge, 12) + 12;
    const pill = svg("rect", { x: -size / 2, y: -9, width: size, height: 18, rx: 9 });
    const transform = `translate(${size / 2 - width / 2 - 9} ${-height / 2 - 2})`;
    element.append(svg("g", { class: "badge", transform }, pill, svg("text", {}, badge)));
  }
  return element;
}

/**
 * @param {SceneEdge} edge
 * @param {Route} route
 */
function edgeElement({ hue, change, label, tip }, route) {
  const [start, ...rest] = route.curve.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`);
  const [before, end] = route.curve.slice(-2);
  return svg(
    "g",
    { class: `edge ${hue} ${change}` },
    svg("title", {}, tip),
    svg("path", { class: "shaft", d: `M${start}C${rest.join(" ")}` }),
    arrowHead(before, end),
    lineElement(label, route.label),
  );
}
