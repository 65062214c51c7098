// Joins the parts, and binds the buttons and the keys.

import { byId, html, onClick, selectById } from "./dom.js";
import { EditorLink } from "./editor.js";
import { savePicture, saveTheme } from "./files.js";
import { bindFrame } from "./frame.js";
import { Player } from "./player.js";
import { unfoldRemarks } from "./remarks.js";
import { drawThemeForm } from "./styling.js";

/** @param {Page[]} pages */
function offerPages(pages) {
  const chooser = selectById("pages");
  const oneFile = pages.every(({ place }) => place === pages[0].place);
  chooser.append(...pages.map(({ title, place }) => html("option", {}, oneFile ? title : `${place}: ${title}`)));
  chooser.selectedIndex = Math.max(0, pages.findIndex(({ alarming }) => alarming));
  chooser.hidden = pages.length === 1;
  byId("title").hidden = pages.length > 1;
  chooser.addEventListener("change", () => {
    player.open(pages[chooser.selectedIndex]);
    if (chooser.matches(":hover")) chooser.blur(); // after a click, the arrow keys step again
  });
  return pages[chooser.selectedIndex];
}

function bindControls() {
  const { canvas } = player;
  const fit = () => canvas.camera.fit(canvas.bounds());
  const revertTheme = () => {
    player.loadTheme();
    player.restage();
  };
  /** @type {{ id?: string, keys?: string[], act: () => void }[]} */
  const controls = [
    { id: "forward", keys: ["ArrowRight", "l"], act: () => player.forward() },
    { id: "back", keys: ["ArrowLeft", "h"], act: () => player.back() },
    { keys: ["Home"], act: () => player.go(0) },
    { keys: ["End"], act: () => player.go(Infinity) },
    { keys: ["n"], act: () => byId("next-instance").click() },
    { keys: ["p"], act: () => byId("previous-instance").click() },
    { id: "compare", keys: ["c"], act: () => player.toggleComparison() },
    { id: "changes", act: () => player.toggleChanges() },
    { id: "zoom-in", keys: ["+", "="], act: () => canvas.camera.zoom(1.25) },
    { id: "zoom-out", keys: ["-"], act: () => canvas.camera.zoom(0.8) },
    { id: "fit", keys: ["0"], act: fit },
    { id: "beyond", act: fit },
    { id: "tidy", act: () => canvas.tidy() },
    { id: "more-notes", act: () => unfoldRemarks(!byId("notes").classList.contains("open")) },
    { id: "save-theme", act: () => saveTheme(player, editor) },
    { id: "revert-theme", act: revertTheme },
  ];
  for (const { id, act } of controls) if (id) onClick(id, act);
  for (const item of document.querySelectorAll("[data-format]")) item.addEventListener("click", () => savePicture(player, editor, item.getAttribute("data-format") ?? "svg"));
  byId("pinned").addEventListener("change", () => player.pin(selectById("pinned").selectedIndex));
  byId("theme-target").addEventListener("change", () => drawThemeForm(player.stage, player.restyle));
  addEventListener("keydown", (event) => {
    const typing = event.target instanceof Element && event.target.matches("select, input:not([type=checkbox])");
    const control = controls.find(({ keys }) => keys?.includes(event.key));
    if (!control || typing || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    control.act();
  });
}

const player = new Player(offerPages(JSON.parse(byId("data").textContent ?? "[]")));
const host = typeof acquireVsCodeApi === "function" ? acquireVsCodeApi() : null;
const editor = host && new EditorLink(player, (message) => host.postMessage(message));
bindFrame(() => player.show(player.moment));
bindControls();
player.open(player.page);
