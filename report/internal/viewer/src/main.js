// Joins the parts: shows a page, and steps through its states.

import { Camera } from "./camera.js";
import { byId, html, shorten } from "./dom.js";
import { connectEditor } from "./editor.js";
import { drawGraph } from "./graph.js";
import { arrivalAt, momentAfter, momentsOf, seriesOf } from "./instance.js";
import { layOut } from "./layout.js";
import { Director } from "./scene.js";
import { drawTables } from "./tables.js";
import { drawTimeline } from "./timeline.js";

/** Shows one instance. */
class Player {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    this.series = seriesOf(view);
    this.director = new Director(view, this.series);
    this.moment = arrivalAt(0);
    byId("time").hidden = byId("key").hidden = view.states.length === 0;
    this.markMoment = view.states.length > 0 ? drawTimeline(view, this.series, (moment) => this.show(moment)) : () => {};
    byId("legend").replaceChildren(...[...this.director.modes.keys()].map((series) => this.legendButton(series)));
    this.layout = this.arrange();
  }

  arrange() {
    const layout = layOut(momentsOf(this.view).map((moment) => this.director.sceneAt(moment)), camera.room());
    byId("blank").hidden = layout.boxes.size > 0;
    camera.fit(layout);
    return layout;
  }

  /** @param {Series} series */
  legendButton(series) {
    const button = html("button");
    const label = () => {
      const mode = this.director.modes.get(series) ?? "off";
      button.className = `${series.hue} ${mode}`;
      button.textContent = `${{ arrows: "→", labels: "≡", off: "×" }[mode]} ${series.name}`;
      button.title = `${{ arrows: "Drawn as arrows", labels: "Written in the boxes", off: "Hidden" }[mode]}; click to change`;
    };
    button.addEventListener("click", () => {
      this.director.cycle(series);
      label();
      this.layout = this.arrange();
      this.show(this.moment);
    });
    label();
    return button;
  }

  /** @param {Moment | null} moment */
  show(moment) {
    if (!moment) return;
    this.moment = moment;
    this.markMoment(moment);
    drawGraph(byId("graph"), this.director.sceneAt(moment), this.layout);
    drawTables(this.view, this.series, moment);
    byId("back").toggleAttribute("disabled", moment.previous === null);
    byId("forward").toggleAttribute("disabled", momentAfter(this.view, moment.state) === null);
    refreshEditor();
  }

  forward() {
    this.show(momentAfter(this.view, this.moment.state));
  }

  back() {
    this.show(arrivalAt(this.moment.previous ?? 0));
  }
}

/** @param {Page} page */
function openPage({ title, place, headline, alarming, view }) {
  document.title = `${title}: ${headline}`;
  byId("title").textContent = title;
  byId("place").textContent = place;
  byId("headline").textContent = headline;
  byId("headline").classList.toggle("alarming", alarming);
  byId("variables").replaceChildren(...view.variables.map(variableChip));
  byId("notes").replaceChildren(...(view.notes ?? []).map(noteItem));
  byId("notes").hidden = !view.notes?.length;
  return new Player(view);
}

/** @param {string} note in which code stands in backquotes */
const noteItem = (note) => html("li", {}, ...note.split(/`([^`]+)`/).map((part, i) => (i % 2 === 1 ? html("code", {}, part) : part)));

/** @param {Relation} variable */
function variableChip({ name, tuples }) {
  const value = tuples.map((tuple) => tuple.join("→")).join(", ");
  const text = `${name} = ${tuples.length === 1 ? value : `{${value}}`}`;
  return html("span", { title: text }, shorten(text, 80));
}

function offerPages() {
  const chooser = /** @type {HTMLSelectElement} */ (byId("pages"));
  const oneFile = pages.every(({ place }) => place === pages[0].place);
  chooser.append(...pages.map(({ title, place }) => html("option", {}, oneFile ? title : `${place}: ${title}`)));
  chooser.selectedIndex = Math.max(0, pages.findIndex(({ alarming }) => alarming));
  chooser.hidden = pages.length === 1;
  byId("title").hidden = pages.length > 1;
  chooser.addEventListener("change", () => {
    player = openPage(pages[chooser.selectedIndex]);
    player.show(player.moment);
    if (chooser.matches(":hover")) chooser.blur(); // after a click, the arrow keys step again
  });
  return pages[chooser.selectedIndex];
}

function switchTheme() {
  const { classList } = document.body;
  const dark = classList.contains("dark") || (!classList.contains("light") && matchMedia("(prefers-color-scheme: dark)").matches);
  classList.toggle("light", dark);
  classList.toggle("dark", !dark);
}

function bindControls() {
  /** @type {{ button?: string, keys: string[], act: () => void }[]} */
  const controls = [
    { button: "forward", keys: ["ArrowRight", "l"], act: () => player.forward() },
    { button: "back", keys: ["ArrowLeft", "h"], act: () => player.back() },
    { keys: ["Home"], act: () => player.show(arrivalAt(0)) },
    { keys: ["End"], act: () => player.show(arrivalAt(Math.max(0, player.view.states.length - 1))) },
    { button: "zoom-in", keys: ["+", "="], act: () => camera.zoom(1.25) },
    { button: "zoom-out", keys: ["-"], act: () => camera.zoom(0.8) },
    { button: "fit", keys: ["0"], act: () => camera.fit() },
    { button: "theme", keys: [], act: switchTheme },
  ];
  for (const { button, act } of controls) if (button) byId(button).addEventListener("click", act);
  addEventListener("keydown", (event) => {
    const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
    const control = controls.find(({ keys }) => keys.includes(event.key));
    if (!control || typing || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    control.act();
  });
}

/** @type {Page[]} */
const pages = JSON.parse(byId("data").textContent ?? "[]");
const camera = new Camera(byId("graph"));
const refreshEditor = connectEditor(() => ({ view: player.view, state: player.moment.state }));
let player = openPage(offerPages());
player.show(player.moment);
bindControls();
