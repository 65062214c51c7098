// Edits the theme: the legend under the graph, and the form in the drawer.

import { choiceIn, flagIn, modeSettings, styleNames, targetsOf } from "../drawing/look.js";
import { colorNames, lineColor } from "../drawing/palette.js";
import { shapeNames } from "../drawing/shapes.js";
import { target } from "../drawing/theme.js";
import { button, byId, html, refill, selectById } from "./dom.js";
import { pagePalette } from "./frame.js";

/** @import { Stage } from "../drawing/stage.js" */

/** @typedef {Record<string, string | null>} Changes null takes a setting away */
/** @typedef {(targets: Target[], changes: Changes) => void} Restyle */

/** @type {Record<Mode, { sign: string, words: string }>} */
const modeWords = {
  arrows: { sign: "→", words: "arrows" },
  labels: { sign: "≡", words: "text in the boxes" },
  both: { sign: "⇉", words: "arrows and text" },
  grid: { sign: "▦", words: "a grid" },
  off: { sign: "×", words: "hidden" },
};

/**
 * A rule that matched only by name gets the relation's types, which the Analyzer needs.
 * @param {Stage} stage
 * @param {Series} series
 * @param {Changes} changes
 * @param {Restyle} restyle
 */
function restyleSeries({ look }, series, changes, restyle) {
  const targets = targetsOf(series);
  const stale = look.rulesFor(series).some(({ types }) => targets.every((about) => about.types.join() !== types.join()));
  restyle(targets, { ...(stale ? look.own(series) : {}), ...changes });
}

/**
 * @param {Stage} stage
 * @param {Series} series
 * @param {Mode} mode
 * @param {Restyle} restyle
 */
function setMode(stage, series, mode, restyle) {
  if (series.arity === 1) return restyleSeries(stage, series, { showlabel: mode === "off" ? "no" : "yes" }, restyle);
  const [leader] = stage.boards.find(({ parts }) => parts.includes(series))?.parts ?? [series];
  if (leader !== series) restyleSeries(stage, leader, { grid: "no" }, restyle);
  restyleSeries(stage, series, { ...modeSettings(mode), grid: mode === "grid" ? "yes" : null }, restyle);
}

/**
 * @param {Stage} stage
 * @param {Restyle} restyle
 */
export function drawLegend(stage, restyle) {
  const palette = pagePalette();
  const listed = stage.projection.series.filter((series) => series.all.length > 0 && series.kind !== "variable" && !stage.look.ignores(series));
  const chips = listed.toSorted((a, b) => Number(a.arity === 1) - Number(b.arity === 1)).map((series) => {
    const mode = stage.modeOf(series);
    const boardlike = stage.possibleBoards.get(series)?.board.rows.every((atom) => stage.world.isScale(stage.world.lineage(stage.world.sigOf(atom)).at(-2) ?? ""));
    /** @type {Record<Mode, Mode>} */
    const next = { arrows: "labels", both: "labels", labels: boardlike ? "grid" : "off", grid: "off", off: series.arity > 1 ? "arrows" : "labels" };
    const { name } = series;
    const title = `${name}: ${modeWords[mode].words}; click for ${modeWords[next[mode]].words}`;
    // A set may show in the look of its atoms, without its name.
    const own = stage.look.own(series);
    const styled = series.arity === 1 && (flagIn(own, "visible") || ["color", "shape", "style"].some((setting) => choiceIn(own, setting)));
    const chip = button(`${styled ? "●" : modeWords[mode].sign} ${name}`, { class: styled ? "styled" : mode, title }, () => setMode(stage, series, next[mode], restyle));
    const color = mode === "arrows" || mode === "both" ? stage.colorOf(series) : styled ? colorNames.find((each) => each === own.color) : -1;
    chip.style.setProperty("--hue", lineColor(color ?? -1, palette));
    return chip;
  });
  refill(byId("legend"), chips);
}

/** @typedef {[name: string, words: string, values?: string[] | "text" | "number"]} Setting a flag unless it has values */

/** @type {Record<string, Setting>} */
const common = {
  label: ["label", "Label", "text"],
  color: ["color", "Colour", colorNames],
  shape: ["shape", "Shape", shapeNames],
  style: ["style", "Line", styleNames],
  visible: ["visible", "Show"],
  alone: ["hideunconnected", "Hide if unconnected"],
  number: ["numberatoms", "Number the atoms"],
  showLabel: ["showlabel", "Name it in its atoms"],
};

/** @type {Setting[]} */
const arrowSettings = [common.color, common.style, ["merge", "Merge opposite arrows"], ["layout", "Point upwards"], ["constraint", "Shape the layout"]];

/** @type {Record<Target["tag"], Setting[]>} */
const settingsByTag = {
  view: [["fontsize", "Font size", "number"], ["hidePrivate", "Hide what is private"], ["hideSkolem", "Hide functions and variables"], ["useOriginalAtomNames", "Name atoms as in A$0"]],
  defaultnode: [common.color, common.shape, common.style, common.visible, common.alone, common.number, common.showLabel],
  defaultedge: [["visible", "Show as arrows"], ["attribute", "Show as text"], ...arrowSettings],
  type: [common.label, common.color, common.shape, common.style, common.visible, common.alone, common.number],
  set: [common.label, common.color, common.shape, common.style, common.visible, common.alone, common.showLabel, ["showinattr", "Name it in attributes"]],
  relation: [common.label, ...arrowSettings, ["weight", "Weight", "number"]],
};

/**
 * @param {Stage} stage
 * @param {Restyle} restyle
 * @param {string} chosen the value of an option of the list
 */
export function drawThemeForm(stage, restyle, chosen = selectById("theme-target").value) {
  const { look, world, projection } = stage;
  const chooser = selectById("theme-target");
  /** @type {(value: string, text: string) => HTMLElement} */
  const option = (value, text) => html("option", { value }, text);
  const seriesOptions = (/** @type {boolean} */ sets) => projection.series.filter(({ arity }) => (arity === 1) === sets).map(({ name }) => option(`series ${name}`, name));
  /** @type {(parent: string, depth: number) => HTMLElement[]} */
  const sigOptions = (parent, depth) =>
    [...world.sigs.values()].filter((sig) => sig.parent === parent && sig.label !== "seq/Int").flatMap(({ label }) => [option(`type ${label}`, "\u2003".repeat(depth) + label), ...sigOptions(label, depth + 1)]);
  const groups = {
    Signatures: sigOptions("univ", 0),
    Sets: seriesOptions(true),
    Relations: seriesOptions(false),
    General: [option("defaultnode ", "All atoms"), option("defaultedge ", "All relations"), option("view ", "The whole view")],
  };
  chooser.replaceChildren(...Object.entries(groups).filter(([, options]) => options.length > 0).map(([label, options]) => html("optgroup", { label }, ...options)));
  chooser.value = chosen;
  chooser.selectedIndex = Math.max(0, chooser.selectedIndex);

  const [kind, name] = chooser.value.split(/ (.*)/);
  const series = kind === "series" ? projection.series.find((each) => each.name === name) : undefined;
  const about = series ? targetsOf(series)[0] : target(/** @type {Target["tag"]} */ (kind), name);
  const own = series ? look.own(series) : look.settingsOf(about);
  const change = (/** @type {Changes} */ changes) => (series ? restyleSeries(stage, series, changes, restyle) : restyle([about], changes));
  const fields = settingsByTag[about.tag].map((setting) => settingField(setting, own, series ? series.name : name, change));
  if (series && series.arity > 1) fields.unshift(modeField(stage, series, restyle));
  refill(byId("theme-settings"), fields);
}

/**
 * @param {Setting} setting
 * @param {Settings} own
 * @param {string} usualLabel
 * @param {(changes: Changes) => void} change
 */
function settingField([name, words, values], own, usualLabel, change) {
  if (typeof values === "string") {
    const usual = values === "text" ? usualLabel : "";
    const input = /** @type {HTMLInputElement} */ (html("input", { name, type: values, value: own[name] ?? usual, min: 0 }));
    input.addEventListener("change", () => change({ [name]: input.value === usual ? null : values === "text" ? input.value : String(Math.round(Number(input.value))) }));
    return html("label", {}, words, input);
  }
  const flag = flagIn(own, name);
  const current = values ? own[name] : flag === undefined ? "" : flag ? "yes" : "no";
  const options = ["inherit", ...(values ?? ["yes", "no"])].map((value) => [value, value]);
  return choiceField(name, words, options, current, (value) => change({ [name]: value }));
}

/**
 * @param {Stage} stage
 * @param {Series} series
 * @param {Restyle} restyle
 */
function modeField(stage, series, restyle) {
  const modes = Object.entries(modeWords).filter(([mode]) => mode !== "grid" || stage.possibleBoards.get(series));
  return choiceField("mode", "Draw as", modes.map(([mode, { words }]) => [mode, words]), stage.modeOf(series), (mode) => setMode(stage, series, /** @type {Mode} */ (mode), restyle));
}

/** @type {(name: string, words: string, options: string[][], current: string, change: (value: string) => void) => HTMLElement} */
function choiceField(name, words, options, current, change) {
  const select = /** @type {HTMLSelectElement} */ (html("select", { name }, ...options.map(([value, text]) => html("option", { value }, text))));
  select.selectedIndex = Math.max(0, options.findIndex(([value]) => value === current));
  select.addEventListener("change", () => change(select.value));
  return html("label", {}, words, select);
}
