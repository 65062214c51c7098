// Pans and zooms the graph.

import { clamp, fontSize } from "../drawing/lists.js";

export const viewMargin = 14;
const maxFitScale = 1.3;
/** The view never starts with labels under 11 pixels. */
export const minStartScale = 11.05 / fontSize;

export class Camera {
  /**
   * @param {HTMLElement[]} screens that show the same place
   * @param {() => void} onMove
   */
  constructor(screens, onMove) {
    this.screens = screens;
    this.onMove = onMove;
    this.centre = { x: 0, y: 0 };
    this.scale = 1;
    /** Whether the user has chosen the view. */
    this.moved = false;
    for (const screen of screens) screen.addEventListener("wheel", (event) => this.onWheel(event, screen), { passive: false });
  }

  /** @returns {Size} */
  room() {
    const { width, height } = this.screens[0].getBoundingClientRect();
    return { width: Math.max(width, 60), height: Math.max(height, 60) };
  }

  /** @param {Size} content */
  scaleToFit(content) {
    const { width, height } = this.room();
    return Math.min((width - 2 * viewMargin) / content.width, (height - 2 * viewMargin) / content.height);
  }

  /**
   * Shows all of the content if its labels stay legible, and otherwise the part around a point.
   * @param {Box} content
   * @param {Point} focus
   * @param {number} magnification
   */
  start(content, focus, magnification) {
    const room = this.room();
    this.scale = clamp(this.scaleToFit(content), minStartScale * magnification, Math.max(maxFitScale, magnification));
    /** @type {(axis: "x" | "y", side: "width" | "height") => number} */
    const centred = (axis, side) => {
      const slack = Math.max(0, content[side] - (room[side] - 2 * viewMargin) / this.scale) / 2;
      return clamp(focus[axis], content[axis] - slack, content[axis] + slack);
    };
    this.centre = { x: centred("x", "width"), y: centred("y", "height") };
    this.moved = false;
    this.apply();
  }

  /** @param {Box} content */
  fit(content) {
    this.centre = content;
    this.scale = Math.min(this.scaleToFit(content), maxFitScale);
    this.pan(0, 0);
  }

  /** @param {number} factor */
  zoom(factor) {
    this.scale = clamp(this.scale * factor, 0.03, 6);
    this.pan(0, 0);
  }

  /**
   * @param {number} x in pixels
   * @param {number} y
   */
  pan(x, y) {
    this.centre = { x: this.centre.x - x / this.scale, y: this.centre.y - y / this.scale };
    this.moved = true;
    this.apply();
  }

  /**
   * Scrolls, or with Ctrl or a pinch zooms about the pointer.
   * @param {WheelEvent} event
   * @param {HTMLElement} screen
   */
  onWheel(event, screen) {
    event.preventDefault();
    if (!event.ctrlKey && !event.metaKey) return this.pan(-event.deltaX, -event.deltaY);
    const { left, top, width, height } = screen.getBoundingClientRect();
    const [x, y] = [event.clientX - left - width / 2, event.clientY - top - height / 2];
    this.pan(-x, -y);
    this.zoom(Math.exp(-clamp(event.deltaY, -30, 30) / 150));
    this.pan(x, y);
  }

  /** @param {Point} point */
  sees({ x, y }) {
    const { width, height } = this.seen ?? this.room();
    return Math.abs(x - this.centre.x) < width / 2 && Math.abs(y - this.centre.y) < height / 2;
  }

  apply() {
    const room = this.room();
    const { width, height } = (this.seen = { width: room.width / this.scale, height: room.height / this.scale });
    for (const screen of this.screens) screen.setAttribute("viewBox", `${this.centre.x - width / 2} ${this.centre.y - height / 2} ${width} ${height}`);
    this.onMove();
  }
}
