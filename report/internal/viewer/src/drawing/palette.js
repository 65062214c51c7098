// Colours, on a light page and on a dark one. Green and red are kept for changes, unless a theme asks for them.

/** @type {Palette} */
export const lightPalette = {
  dark: false,
  page: "#ffffff",
  text: "#1c2128",
  quiet: "#525b67",
  added: "#0f7a35",
  removed: "#c42b2b",
  hues: ["#2f6fd6", "#a85f00", "#8250df", "#0a7d91", "#b5378f", "#5d6b7e", "#7a7000", "#3d3fa6"],
};

/** @type {Palette} */
export const darkPalette = {
  dark: true,
  page: "#16181d",
  text: "#e3e6eb",
  quiet: "#a5aebb",
  added: "#56d47c",
  removed: "#ff8a85",
  hues: ["#79adff", "#f0b35e", "#c3a1ff", "#5ccfe0", "#f29ad8", "#a9b6c8", "#d5cb62", "#9b9df5"],
};

export const witnessColors = { fill: "#ffd666", text: "#2b2100" };

/**
 * A theme's colours: as the fill of a box, then as a line on a light page and on a dark one.
 * @type {Record<string, string[]>}
 */
const themeColors = {
  Yellow: ["#ffe680", "#9a7400", "#f2d24b"],
  Green: ["#aee5a3", "#2a8532", "#7fd884"],
  Blue: ["#aecdfa", "#2160cf", "#7ab0ff"],
  Red: ["#f9b0a8", "#cf2f26", "#ff8177"],
  Gray: ["#d3d6db", "#6b727c", "#a8aeb8"],
  White: ["#ffffff", "#8b929c", "#ffffff"],
  Black: ["#24272d", "#1c2128", "#c9ced6"],
};

export const colorNames = Object.keys(themeColors);

/** The colour of a theme that each hue could be taken for. */
const lookalikes = ["Blue", "Yellow", "", "Green", "Red", "Gray", "Yellow", "Blue"];

/**
 * Gives each thing a hue, but none that looks like a colour to which the theme has given a meaning.
 * @template T
 * @param {T[]} things
 * @param {string[]} taken
 */
export function dealHues(things, taken) {
  const free = lookalikes.flatMap((name, hue) => (taken.includes(name) ? [] : hue));
  return new Map(things.map((thing, i) => [thing, free[i % free.length]]));
}

/**
 * @param {Color} color
 * @param {Palette} palette
 */
export function lineColor(color, palette) {
  if (typeof color === "string") return themeColors[color][palette.dark ? 2 : 1];
  return color < 0 ? palette.quiet : palette.hues[color];
}

/**
 * A theme's fill is the same on any page, so the text and lines on it have their own palette.
 * @param {Color} color
 * @param {Palette} palette
 */
export function boxColors(color, palette) {
  if (typeof color === "string") {
    const ink = color === "Black" ? darkPalette : lightPalette;
    return { stroke: lineColor(color, ink), fill: themeColors[color][0], ink };
  }
  const stroke = lineColor(color, palette);
  return { stroke, fill: blend(stroke, palette.page, color < 0 ? 0.07 : 0.14), ink: palette };
}

/** @type {(color: string, ground: string, share: number) => string} */
export function blend(color, ground, share) {
  const channel = (/** @type {string} */ hex, /** @type {number} */ at) => parseInt(hex.slice(at, at + 2), 16);
  return `#${[1, 3, 5].map((at) => Math.round(channel(color, at) * share + channel(ground, at) * (1 - share)).toString(16).padStart(2, "0")).join("")}`;
}
