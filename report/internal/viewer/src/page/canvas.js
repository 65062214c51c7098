// Shows scenes at their places, one or two at a time, and lets atoms be dragged.

import { largestSizes, layOut } from "../drawing/layout.js";
import { paintScene } from "../drawing/paint.js";
import { boundsOf, routeAll } from "../drawing/routes.js";
import { Camera, minStartScale, viewMargin } from "./camera.js";
import { byId, elementOf } from "./dom.js";
import { pagePalette } from "./frame.js";

const browserEffort = 1.2e7;
/** The arrows of so many scenes are routed beforehand, to see how far they reach. */
const scoutedScenes = 24;

export class Canvas {
  /** @param {(atom: string) => void} onPick called when an atom is clicked */
  constructor(onPick) {
    this.screens = [byId("graph"), byId("pinned-graph")];
    this.camera = new Camera(this.screens, () => this.countUnseen());
    /** @type {Scene[]} all that the layout serves */
    this.scenes = [];
    /** @type {Scene[]} */
    this.shown = [];
    /** @type {Layout} */
    this.layout = new Map();
    /** @type {Box | null} */
    this.extent = null;
    this.magnification = 1;
    this.dragged = false;
    this.laidOutFor = { width: 0, height: 0 };
    for (const screen of this.screens) this.bindPointer(screen, onPick);
    new ResizeObserver(() => this.onResize()).observe(this.screens[0]);
  }

  /**
   * Places the atoms anew, unless the user has arranged these very ones.
   * @param {Scene[]} scenes
   * @param {Scene[]} shown
   * @param {number} magnification
   */
  arrange(scenes, shown, magnification) {
    const sizes = largestSizes([...scenes, ...shown]);
    const sameAtoms = sizes.size === this.layout.size && [...sizes.keys()].every((key) => this.layout.has(key));
    Object.assign(this, { scenes, shown, magnification, extent: null, dragged: this.dragged && sameAtoms });
    if (this.dragged) for (const [key, box] of this.layout) Object.assign(box, sizes.get(key));
    else this.place();
    this.paint();
    if (sameAtoms && this.camera.moved) this.camera.apply();
    else this.aim();
  }

  place() {
    const { width, height } = (this.laidOutFor = this.camera.room());
    const inner = (/** @type {number} */ length) => Math.max(120, (length - 2 * viewMargin) / (minStartScale * this.magnification) - 16);
    this.layout = layOut([...new Set([...this.scenes, ...this.shown])], { width: inner(width), height: inner(height) }, browserEffort);
  }

  /** @param {Scene[]} shown */
  show(shown) {
    if (!this.serves(shown)) return this.arrange(this.scenes, shown, this.magnification);
    this.shown = shown;
    // A comparison of two states that are not neighbours can have more to say than the layout foresaw.
    for (const [key, { width, height }] of largestSizes(shown)) {
      const box = this.layout.get(key);
      if (box) Object.assign(box, { width: Math.max(box.width, width), height: Math.max(box.height, height) });
    }
    this.paint();
    const changes = this.news();
    if (!this.camera.moved && changes.length > 0 && !changes.some((box) => this.camera.sees(box))) this.aim();
    else this.countUnseen();
  }

  /** @param {Scene[]} scenes */
  serves(scenes) {
    return scenes.every(({ nodes }) => [...nodes.keys()].every((key) => this.layout.has(key)));
  }

  /** @param {Scene[]} scenes */
  layoutFor(scenes) {
    return this.serves(scenes) ? this.layout : layOut(scenes, this.laidOutFor, browserEffort);
  }

  tidy() {
    this.dragged = this.camera.moved = false;
    this.arrange(this.scenes, this.shown, this.magnification);
  }

  bounds() {
    return (this.extent ??= boundsOf(this.layout, this.scenes.slice(0, scoutedScenes).flatMap((scene) => routeAll(scene, this.layout))));
  }

  /** The boxes that have changed, or else those that a variable stands for. */
  news() {
    const [{ nodes, edges }] = this.shown;
    const marked = (/** @type {SceneNode} */ { presence, lines }) => [presence, ...lines.flat().map((phrase) => phrase.mark)].some((how) => how === "added" || how === "removed");
    const changed = [...edges.filter(({ change }) => change !== "kept").map(({ from }) => from), ...[...nodes].filter(([, node]) => marked(node)).map(([key]) => key)];
    return (changed.length > 0 ? changed : [...nodes].filter(([, { badge }]) => badge).map(([key]) => key)).flatMap((key) => this.layout.get(key) ?? []);
  }

  aim() {
    const bounds = this.bounds();
    this.camera.start(bounds, this.news()[0] ?? { x: bounds.x, y: -Infinity }, this.magnification);
  }

  onResize() {
    if (this.shown.length === 0) return;
    const { width, height } = this.camera.room();
    if (this.camera.moved || this.dragged) return this.camera.apply();
    // Opening the drawer should not move the atoms while they still fit.
    const fits = this.camera.scaleToFit(this.bounds()) >= minStartScale;
    const change = Math.max(Math.abs(Math.log(width / this.laidOutFor.width)), Math.abs(Math.log(height / this.laidOutFor.height)));
    if (change > (fits ? 0.5 : 0.08)) this.tidy();
    else this.aim();
  }

  paint() {
    const palette = pagePalette();
    this.screens.forEach((screen, i) => {
      const scene = this.shown[i];
      screen.replaceChildren(...(scene ? [elementOf(paintScene(scene, this.layout, routeAll(scene, this.layout), palette))] : []));
    });
  }

  countUnseen() {
    const unseen = [...(this.shown[0]?.nodes.keys() ?? [])].flatMap((key) => this.layout.get(key) ?? []).filter((box) => !this.camera.sees(box)).length;
    byId("beyond").textContent = `${unseen} more out of view`;
    byId("beyond").hidden = unseen === 0;
  }

  /**
   * @param {HTMLElement} screen
   * @param {(atom: string) => void} onPick
   */
  bindPointer(screen, onPick) {
    const keyAt = (/** @type {Event} */ event) => (event.target instanceof Element ? event.target.closest(".node")?.getAttribute("data-key") : null) ?? null;
    /** @type {(Point & { atom: string | null, moving: boolean }) | null} */
    let grip = null;
    screen.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      const key = keyAt(event);
      grip = { x: event.clientX, y: event.clientY, atom: key === null ? null : decodeURIComponent(key), moving: false };
      screen.setPointerCapture(event.pointerId);
    });
    screen.addEventListener("pointermove", ({ clientX: x, clientY: y }) => {
      if (!grip || (!grip.moving && Math.hypot(x - grip.x, y - grip.y) < 3)) return;
      const box = grip.atom === null ? undefined : this.layout.get(grip.atom);
      if (box) {
        Object.assign(box, { x: box.x + (x - grip.x) / this.camera.scale, y: box.y + (y - grip.y) / this.camera.scale });
        Object.assign(this, { dragged: true, extent: null });
        this.paint();
      } else {
        this.camera.pan(x - grip.x, y - grip.y);
      }
      Object.assign(grip, { x, y, moving: true });
    });
    screen.addEventListener("lostpointercapture", () => {
      if (grip?.atom && !grip.moving) onPick(grip.atom);
      grip = null;
    });
    // Not on pointerover, which also fires for a resting pointer when the picture changes under it.
    screen.addEventListener("pointermove", (event) => spotlight(screen, keyAt(event)));
    screen.addEventListener("pointerleave", () => spotlight(screen, null));
  }
}

/**
 * Fades all but an atom's neighbourhood.
 * @param {HTMLElement} screen
 * @param {string | null} key
 */
function spotlight(screen, key) {
  const near = new Set([key]);
  for (const element of screen.querySelectorAll("[data-from]")) {
    const ends = [element.getAttribute("data-from"), element.getAttribute("data-to")];
    if (ends.includes(key)) ends.forEach((end) => near.add(end));
    element.classList.toggle("faded", key !== null && !ends.includes(key));
  }
  for (const node of screen.querySelectorAll(".node")) node.classList.toggle("faded", near.size > 1 && !near.has(node.getAttribute("data-key")));
}
