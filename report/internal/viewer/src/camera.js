// Pans and zooms the graph.

const fitMargin = 22;
const maxFitScale = 1.35;

export class Camera {
  /** @param {HTMLElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.content = { width: 1, height: 1 };
    this.centre = { x: 0, y: 0 };
    this.scale = 1;
    this.moved = false;
    new ResizeObserver(() => (this.moved ? this.apply() : this.fit())).observe(canvas);
    canvas.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
    canvas.addEventListener("pointermove", (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) this.pan(event.movementX, event.movementY);
    });
  }

  /** @returns {Size} */
  room() {
    const { width, height } = this.canvas.getBoundingClientRect();
    return { width: Math.max(width, 100), height: Math.max(height, 100) };
  }

  /** @param {Size} content */
  fit(content = this.content) {
    const { width, height } = this.room();
    this.content = content;
    this.centre = { x: content.width / 2, y: content.height / 2 };
    this.scale = Math.min((width - 2 * fitMargin) / content.width, (height - 2 * fitMargin) / content.height, maxFitScale);
    this.moved = false;
    this.apply();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.scale = Math.min(Math.max(this.scale * factor, 0.03), 5);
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
   * Zooms about the pointer.
   * @param {WheelEvent} event
   */
  onWheel(event) {
    event.preventDefault();
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const [x, y] = [event.clientX - left - width / 2, event.clientY - top - height / 2];
    this.pan(-x, -y);
    this.zoom(Math.exp(-event.deltaY / 400));
    this.pan(x, y);
  }

  apply() {
    const room = this.room();
    const [width, height] = [room.width / this.scale, room.height / this.scale];
    this.canvas.setAttribute("viewBox", `${this.centre.x - width / 2} ${this.centre.y - height / 2} ${width} ${height}`);
  }
}
