// Small helpers for lists and text.

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 */
export function grouped(items, keyOf) {
  /** @type {Map<string, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** @param {string[]} tuple */
export const tupleKey = (tuple) => tuple.join("\0");

/** @param {Tuple[]} tuples */
export const distinct = (tuples) => [...new Map(tuples.map((tuple) => [tupleKey(tuple), tuple])).values()];

/** @param {Tuple} tuple */
export const lastOf = (tuple) => tuple[tuple.length - 1];

/** @param {number[]} numbers */
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** @param {number[]} numbers none of them negative */
export const most = (numbers) => numbers.reduce((largest, number) => Math.max(largest, number), 0);

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * @param {string} text
 * @param {number} length
 */
export function shorten(text, length) {
  if (text.length <= length) return text;
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/** The size of every label, in pixels. */
export const fontSize = 12;

/**
 * Counts the columns of a monospace font, so that the command line measures as a browser does.
 * @param {string} text
 */
export function textWidth(text, size = fontSize) {
  const wide = text.replace(/[^\u1100-\u11ff\u2e80-\ud7ff\uf900-\uffef]/g, "").length;
  return (text.length + wide * 0.7) * size * 0.605;
}

/** @param {Line} line */
export const textOf = (line) => line.map(({ text }) => text).join("");

/** @param {Line} line */
export const lineWidth = (line) => textWidth(textOf(line));

/** @param {string} text */
export const escapeXml = (text) =>
  // eslint-disable-next-line no-control-regex -- XML has no way to write these
  text.replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, "\ufffd").replace(/[&<>"\t\n\r]/g, (c) => entities[c] ?? `&#${c.charCodeAt(0)};`);

/** @type {Record<string, string>} */
const entities = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
