// Holds what is shown: the instance, the theme with the user's changes, the projection and the moment.

import { clamp, shorten } from "../drawing/lists.js";
import { strangeSettings, targetsOf } from "../drawing/look.js";
import { withStop } from "../drawing/projection.js";
import { sceneAt } from "../drawing/scene.js";
import { Stage } from "../drawing/stage.js";
import { ThemeDocument } from "../drawing/theme.js";
import { Canvas } from "./canvas.js";
import { byId, html, refill, selectById } from "./dom.js";
import { isOpen, notice } from "./frame.js";
import { drawRemarks } from "./remarks.js";
import { drawLegend, drawThemeForm } from "./styling.js";
import { drawTables } from "./tables.js";
import { drawTimeline } from "./timeline.js";

/** @import { Restyle } from "./styling.js" */

export class Player {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    /** The file that the theme was loaded from, which may have changed since. */
    this.themeFile = page.theme;
    this.theme = new ThemeDocument(page.theme.nodes);
    this.edited = false;
    this.chosen = page.project;
    this.stage = new Stage(page, this.theme, this.chosen);
    /** @type {Moment} */
    this.moment = { at: [], previous: null };
    /** @type {number | null} the stop that stands beside the one shown */
    this.pinned = null;
    this.marksChanges = true;
    this.canvas = new Canvas((atom) => isOpen("theme") && drawThemeForm(this.stage, this.restyle, `type ${this.stage.world.sigOf(atom)}`));
    /** @type {(moment: Moment) => void} */
    this.markMoment = () => {};
    /** @type {((source: Passage) => void) | null} */
    this.reveal = null;
    this.onShow = () => {};
  }

  /**
   * Shows another instance in the same way as the last, if it is of the same model.
   * @param {Page} page
   * @param {number} [state] by default the one where it fails
   * @param {boolean} otherModel
   */
  open(page, state, otherModel = page.place !== this.page.place) {
    this.page = page;
    const otherTheme = page.theme.digest + page.theme.problem !== this.themeFile.digest + this.themeFile.problem;
    if (otherModel || (otherTheme && !this.edited)) this.loadTheme();
    document.title = `${page.title}: ${page.headline}`;
    byId("title").textContent = page.title;
    byId("place").textContent = page.place;
    byId("headline").textContent = page.headline;
    byId("headline").classList.toggle("alarming", page.alarming);
    this.restage(state ?? Math.max(0, this.blamedState()));
  }

  loadTheme() {
    this.themeFile = this.page.theme;
    this.theme = new ThemeDocument(this.themeFile.nodes);
    this.edited = false;
    this.chosen = this.page.project;
  }

  /** Where no reason names a state, an event that a variable stands for does. */
  blamedState() {
    const { remarks, time, instance } = this.page;
    const named = remarks.find(({ reason, state }) => reason && state >= 0);
    if (named || !remarks.some(({ reason }) => reason)) return named?.state ?? -1;
    const tuplesOf = (/** @type {(relation: Relation) => boolean} */ wanted) => instance.relations.filter(wanted).flatMap(({ values }) => values[0]);
    const witnesses = tuplesOf(({ kind }) => kind === "variable").flat();
    const outcomes = tuplesOf(({ label }) => label === "post").filter(([event]) => witnesses.includes(event)).flat();
    return instance.sigs.find(({ label }) => label === time?.sig)?.atoms.findLastIndex((state) => outcomes.includes(state)) ?? -1;
  }

  /** The time that the editor and the remarks count states in, if the timeline shows it. */
  time() {
    const [axis] = this.stage.projection.axes;
    return axis?.explained ? axis : null;
  }

  state() {
    return this.time() ? this.moment.at[0] : 0;
  }

  /** @type {Restyle} */
  restyle = (targets, changes) => {
    for (const about of targets) for (const [name, value] of Object.entries(changes)) this.theme.set(about, name, value);
    this.edited = true;
    this.restage();
  };

  /** The theme as it is to be saved: with what Temper guessed, so that it looks the same when it is loaded. */
  themeText() {
    const { guesses, projection, boards } = this.stage;
    const saved = new ThemeDocument(guesses.length > 0 ? null : this.theme.nodes);
    for (const rule of guesses.length > 0 ? [...guesses, ...this.theme.rules()] : []) {
      for (const [name, value] of Object.entries(rule.settings)) saved.set(rule, name, value);
    }
    if (!this.themeFile.nodes) for (const about of boards.flatMap(({ parts }) => targetsOf(parts[0]))) saved.set(about, "grid", "yes");
    if (this.chosen || (projection.sigs.length > 0 && !saved.projection())) saved.project(projection.sigs);
    return saved.text();
  }

  /**
   * Draws everything anew.
   * @param {number} [state] to go to; by default each axis stays where it is
   */
  restage(state) {
    const places = new Map(this.stage.projection.axes.map(({ sig }, i) => [sig, this.moment.at[i] ?? 0]));
    const { projection } = (this.stage = new Stage({ ...this.page, theme: this.themeFile }, this.theme, this.chosen));
    const at = projection.axes.map(({ sig, stops, explained }) => clamp((explained ? state : undefined) ?? places.get(sig) ?? 0, 0, stops.length - 1));
    this.moment = projection.arrival(at[0], at);
    const stops = projection.axes[0]?.stops.length ?? 0;
    if (this.pinned !== null) this.pinned = stops > 1 ? Math.min(this.pinned, stops - 1) : null;
    byId("time").hidden = byId("export-scope").hidden = stops === 0;
    byId("compare").hidden = stops < 2;
    byId("changes").hidden = stops < 2 || !projection.axes[0].ordered;
    this.drawThemeState();
    this.drawProjectionMenu();
    this.drawAxes();
    drawRemarks(this.page.remarks, (stop) => this.time()?.stops[stop]?.name, (stop) => this.go(stop), this.reveal);
    this.drawSurroundings();
    this.canvas.arrange(projection.moments().map((moment) => sceneAt(this.stage, moment)), this.scenes(), this.stage.look.magnification());
  }

  drawThemeState() {
    const strange = strangeSettings(this.theme.rules());
    const ignored = strange.length > 0 ? `${this.themeFile.name}: the Analyzer has no ${shorten(strange.join(", "), 200)}; this is ignored` : "";
    notice("theme-problem", this.themeFile.problem || ignored);
    byId("show-theme").textContent = this.edited ? "Theme •" : "Theme";
    byId("show-theme").title = this.edited ? "It has changes that are not saved" : "";
    byId("save-theme").title = `Save as ${this.themeFile.name}`;
  }

  drawProjectionMenu() {
    const { world, projection } = this.stage;
    const offered = [...world.sigs.values()].filter(({ label, atoms, parent }) => projection.sigs.includes(label) || (label !== "String" && atoms.length > (parent === "univ" ? 0 : 1)));
    const items = offered.map(({ label, atoms }) => {
      const box = /** @type {HTMLInputElement} */ (html("input", { type: "checkbox", value: label }));
      box.checked = projection.sigs.includes(label);
      box.addEventListener("change", () => {
        this.chosen = box.checked ? [...projection.sigs, label] : projection.sigs.filter((sig) => sig !== label);
        this.restage();
      });
      return html("label", {}, box, label, html("small", {}, String(atoms.length)));
    });
    refill(byId("projectable"), items);
    byId("projection").hidden = items.length === 0;
  }

  drawAxes() {
    const { projection } = this.stage;
    const { at } = this.moment;
    this.markMoment = at.length > 0 ? drawTimeline(projection, at, this.time() ? this.blamedState() : -1, (stop) => this.go(stop)) : () => {};
    const stopOptions = (/** @type {Axis | undefined} */ axis) => (axis?.stops ?? []).map(({ name }) => html("option", {}, name));
    byId("pinned").replaceChildren(...stopOptions(projection.axes[0]));
    const choosers = projection.axes.slice(1).map((axis, i) => {
      const chooser = /** @type {HTMLSelectElement} */ (html("select", { "aria-label": axis.sig }, ...stopOptions(axis)));
      chooser.selectedIndex = at[i + 1];
      chooser.addEventListener("change", () => {
        this.show({ ...this.moment, at: withStop(this.moment.at, chooser.selectedIndex, i + 1) });
        this.drawAxes();
        this.markMoment(this.moment);
      });
      return chooser;
    });
    refill(byId("slices"), choosers);
  }

  /** @returns {Moment} with what it is compared with */
  compared() {
    return { at: this.moment.at, previous: this.marksChanges ? (this.pinned ?? this.moment.previous) : null };
  }

  scenes() {
    const beside = this.pinned === null ? [] : [{ at: withStop(this.moment.at, this.pinned), previous: null }];
    const scenes = [this.compared(), ...beside].map((moment) => sceneAt(this.stage, moment));
    notice("blank", scenes[0].nodes.size > 0 ? "" : this.stage.world.atoms.size > 0 ? "The theme or the projection hides every atom here." : "This instance has no atoms.");
    return scenes;
  }

  /** Draws all that depends on the moment, but the graph. */
  drawSurroundings() {
    const { stage, moment, pinned } = this;
    const { projection } = stage;
    const variables = projection.series.filter(({ kind }) => kind === "variable");
    byId("variables").replaceChildren(...variables.map(({ name, valueAt }) => variableChip(name, valueAt(moment.at))));
    byId("back").toggleAttribute("disabled", moment.previous === null && !moment.at[0]);
    byId("forward").toggleAttribute("disabled", projection.after(moment) === null);
    byId("compare").setAttribute("aria-pressed", String(pinned !== null));
    byId("changes").setAttribute("aria-pressed", String(this.marksChanges));
    byId("pinned-pane").hidden = byId("caption").hidden = pinned === null;
    byId("caption").textContent = projection.nameOf(moment.at);
    selectById("pinned").selectedIndex = pinned ?? 0;
    this.markMoment(moment);
    drawLegend(stage, this.restyle);
    if (isOpen("tables")) drawTables(projection, this.compared());
    if (isOpen("theme")) drawThemeForm(stage, this.restyle);
    this.onShow();
  }

  /** @param {Moment | null} moment */
  show(moment) {
    if (!moment) return;
    this.moment = moment;
    this.drawSurroundings();
    this.canvas.show(this.scenes());
  }

  /** @param {number} stop of the first axis */
  go(stop) {
    const { projection } = this.stage;
    if (projection.axes.length > 0) this.show(projection.arrival(clamp(stop, 0, projection.axes[0].stops.length - 1), this.moment.at));
  }

  forward() {
    this.show(this.stage.projection.after(this.moment));
  }

  back() {
    this.go(this.moment.previous ?? this.moment.at[0] - 1);
  }

  /** @param {number | null} stop to stand beside the one shown */
  pin(stop) {
    const { width, height } = byId("panes").getBoundingClientRect();
    byId("panes").classList.toggle("stacked", width < 0.8 * height || (width < 900 && this.canvas.bounds().width > width * 0.6 && height > 480));
    this.pinned = stop;
    this.show(this.moment);
  }

  toggleComparison() {
    if (byId("compare").hidden) return;
    if (this.pinned !== null) return this.pin(null);
    if (this.moment.at[0] === 0 && this.moment.previous === null) this.go(1);
    this.pin(this.moment.previous ?? this.moment.at[0] - 1);
  }

  toggleChanges() {
    this.marksChanges = !this.marksChanges;
    this.show(this.moment);
  }
}

/** @type {(name: string, tuples: Tuple[]) => HTMLElement} */
function variableChip(name, tuples) {
  const value = tuples.map((tuple) => tuple.join("→")).join(", ");
  const text = `${name} = ${tuples.length === 1 ? value : `{${value}}`}`;
  return html("span", { title: text }, shorten(text, 48));
}
