// Builds elements. A string child always becomes text, never markup.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @type {(tag: string, attributes?: Attributes, ...children: (Node | string)[]) => HTMLElement} */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: (Node | string)[]) => SVGElement} */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

const ruler = document.createElement("canvas").getContext("2d");
const monospace = getComputedStyle(document.body).getPropertyValue("--mono");

/**
 * @param {string} text
 * @param {number} size of the monospace font, in pixels
 */
export function textWidth(text, size) {
  if (!ruler) return text.length * size * 0.62;
  ruler.font = `bold ${size}px ${monospace}`;
  return ruler.measureText(text).width;
}

/**
 * @param {string} text
 * @param {number} length
 */
export function shorten(text, length) {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/**
 * The head of an arrow that arrives at `tip` from the direction of `from`.
 * @param {Point} from
 * @param {Point} tip
 */
export function arrowHead(from, tip) {
  const angle = (Math.atan2(tip.y - from.y, tip.x - from.x) * 180) / Math.PI;
  return svg("path", { class: "head", d: "M1 0L-9 4.2L-9 -4.2Z", transform: `translate(${tip.x} ${tip.y}) rotate(${angle})` });
}
