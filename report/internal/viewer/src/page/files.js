// Saves pictures and the theme: through the editor if there is one, and otherwise as a download.

import { withStop } from "../drawing/projection.js";
import { dotOf, panelsOf, svgOf } from "../drawing/picture.js";
import { html, inputById } from "./dom.js";
import { tell } from "./frame.js";

/** @import { EditorLink } from "./editor.js" */
/** @import { Player } from "./player.js" */

const pngScale = 2;

/** @type {(name: string, content: Blob) => void} */
function download(name, content) {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {Player} player
 * @param {EditorLink | null} editor
 */
export function saveTheme(player, editor) {
  const { name, digest } = player.themeFile;
  if (editor) editor.ask({ type: "saveTheme", text: player.themeText(), base: digest });
  else download(name, new Blob([player.themeText()], { type: "application/octet-stream" }));
}

/**
 * The picture has the atoms where they are on the screen.
 * @param {Player} player
 * @param {EditorLink | null} editor
 * @param {string} format
 */
export async function savePicture(player, editor, format) {
  const { stage, page, moment, pinned, canvas } = player;
  const name = `${page.place.replace(/\.[^.]*$/, "") || "instance"}.${format}`;
  const everyState = inputById("every-state").checked && moment.at.length > 0;
  const stops = everyState ? stage.projection.axes[0].stops.map((_, stop) => stop) : [...(pinned === null ? [] : [pinned]), moment.at[0]];
  const panels = panelsOf(stage, stops.map((stop) => withStop(moment.at, stop)));
  try {
    const text = format === "dot" ? dotOf(page.title, panels) : svgOf(page.title, panels, canvas.layoutFor(panels.map(({ scene }) => scene)), stage.look.magnification());
    const content = format === "png" ? await rasterize(text) : new Blob([text], { type: "application/octet-stream" });
    if (editor) editor.post({ type: "savePicture", name, bytes: new Uint8Array(await content.arrayBuffer()) });
    else download(name, content);
  } catch (error) {
    tell(`The picture could not be made: ${error instanceof Error ? error.message : error}`);
  }
}

/**
 * @param {string} picture in SVG
 * @returns {Promise<Blob>}
 */
async function rasterize(picture) {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([picture], { type: "image/svg+xml" }));
  await image.decode();
  const sheet = new OffscreenCanvas(image.width * pngScale, image.height * pngScale);
  sheet.getContext("2d")?.drawImage(image, 0, 0, sheet.width, sheet.height);
  URL.revokeObjectURL(image.src);
  return sheet.convertToBlob();
}
