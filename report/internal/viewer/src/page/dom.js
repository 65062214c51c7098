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

/**
 * @param {Mark | string} drawn
 * @returns {Node | string}
 */
export const elementOf = (drawn) => (typeof drawn === "string" ? drawn : svg(drawn.tag, drawn.attributes, ...drawn.children.map(elementOf)));

/** @param {string} id */
export const selectById = (id) => /** @type {HTMLSelectElement} */ (byId(id));

/** @param {string} id */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @type {(id: string, act: () => void) => void} */
export const onClick = (id, act) => byId(id).addEventListener("click", () => act());

/** @type {(label: string, attributes: Attributes, act: () => void) => HTMLElement} */
export function button(label, attributes, act) {
  const element = html("button", attributes, label);
  element.addEventListener("click", (event) => {
    event.stopPropagation();
    act();
  });
  return element;
}

/** @param {string} text in which code stands in backquotes */
export const withCode = (text) => text.split(/`([^`]+)`/).map((part, i) => (i % 2 === 1 ? html("code", {}, part) : part));

/**
 * Replaces the controls in an element, and keeps the keyboard's place among them.
 * @param {HTMLElement} holder
 * @param {Node[]} children
 */
export function refill(holder, children) {
  const controls = () => [...holder.querySelectorAll("button, input, select")];
  const focused = controls().findIndex((control) => control === document.activeElement);
  holder.replaceChildren(...children);
  /** @type {HTMLElement | undefined} */ (controls()[focused])?.focus({ preventScroll: true });
}
