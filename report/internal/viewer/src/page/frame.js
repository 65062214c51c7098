// What surrounds the graph: the menus, the drawer, the line for messages, and light or dark.

import { darkPalette, lightPalette } from "../drawing/palette.js";
import { byId, onClick, withCode } from "./dom.js";

const drawers = ["tables", "theme", "evaluator", "events"];
const messageMilliseconds = 9000;
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
let messageTimer = 0;

/** @param {string} name */
export const isOpen = (name) => !byId(name).hidden;

/** @param {string | null} wanted */
export function openDrawer(wanted) {
  for (const name of drawers) {
    byId(name).hidden = name !== wanted;
    byId(`show-${name}`).setAttribute("aria-expanded", String(name === wanted));
  }
  byId("drawer").hidden = wanted === null;
  if (wanted === "evaluator") byId("expression").focus();
}

/** @param {string} text empty to take the last message away */
export function tell(text) {
  byId("status").replaceChildren(...withCode(text));
  byId("status").hidden = text === "";
  clearTimeout(messageTimer);
  messageTimer = setTimeout(() => (byId("status").hidden = true), messageMilliseconds);
}

/** @type {(id: string, text: string) => void} */
export function notice(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = text === "";
}

/** @returns {Palette} on the page's own background, which in an editor is that of its colour theme */
export function pagePalette() {
  const { colorScheme, backgroundColor } = getComputedStyle(document.body);
  const palette = (colorScheme === "light dark" ? prefersDark.matches : colorScheme === "dark") ? darkPalette : lightPalette;
  const channels = backgroundColor.match(/^rgba?\((\d+), (\d+), (\d+)/)?.slice(1);
  return channels ? { ...palette, page: `#${channels.map((channel) => Number(channel).toString(16).padStart(2, "0")).join("")}` } : palette;
}

/** @param {() => void} redraw */
export function bindFrame(redraw) {
  openDrawer(null);
  for (const name of drawers) {
    onClick(`show-${name}`, () => {
      openDrawer(isOpen(name) ? null : name);
      redraw();
    });
  }
  onClick("status", () => tell(""));
  onClick("scheme", () => {
    const { dark } = pagePalette();
    document.body.classList.toggle("light", dark);
    document.body.classList.toggle("dark", !dark);
  });
  let { page } = pagePalette();
  const recolor = () => page !== (page = pagePalette().page) && redraw();
  prefersDark.addEventListener("change", recolor);
  for (const element of [document.body, document.documentElement]) new MutationObserver(recolor).observe(element, { attributeFilter: ["class", "style"] });
  bindMenus();
}

function bindMenus() {
  const menus = [...document.querySelectorAll("details")];
  for (const menu of menus) menu.addEventListener("click", () => menu.classList.toggle("leftward", menu.getBoundingClientRect().left > innerWidth / 2));
  const closeBut = (/** @type {EventTarget | null} */ kept) => {
    for (const menu of menus) if (!(kept instanceof Node && menu.contains(kept))) menu.open = false;
  };
  addEventListener("click", (event) => closeBut(event.target instanceof HTMLButtonElement ? null : event.target), { capture: true });
  addEventListener("keydown", ({ key }) => key === "Escape" && closeBut(null));
}
