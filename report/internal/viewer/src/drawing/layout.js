// Places everything that any scene shows, once, so that nothing moves from state to state.
//
// A layout is made for the room that it will be seen in, at full size: a general layout would have to be shrunk to fit.

import { anneal } from "./anneal.js";
import { clamp, grouped, lineWidth, most, sum, tupleKey } from "./lists.js";
import { labelledEdges, loopRoom } from "./routes.js";
import { intoRows, pieceGap, separate } from "./rows.js";
import { sizeOf } from "./shapes.js";

const partGap = 22;

/**
 * @param {Scene[]} scenes
 * @param {Size} room
 * @param {number} effort how many comparisons to spend on untangling
 * @returns {Layout}
 */
export function layOut(scenes, room, effort) {
  const sizes = largestSizes(scenes);
  const { pieces, links } = unite(scenes, sizes);
  const areaOf = (/** @type {Piece[]} */ part) => sum(part.map(({ width, height, links }) => (width + pieceGap) * (height + (links.length > 0 ? 70 : partGap))));
  const linked = [...pieces.values()].filter((piece) => piece.links.length > 0);
  const connected = connectedParts([...pieces.values()]);
  // Beside a part that needs much of the room, the others do better to fill its gaps.
  const crowded = connected.some((part) => part.length > 1 && areaOf(part) > 0.3 * room.width * room.height);
  const parts = crowded ? [linked, ...connected.filter((part) => part.length === 1)] : connected;
  const areas = parts.map(areaOf);
  // What is far too large for the room grows both ways, and the rest only downwards.
  const growth = Math.sqrt(sum(areas) / (room.width * room.height));
  const spread = growth > 1.3 ? growth : 1;
  const width = Math.max(room.width * spread, most([...pieces.values()].map((piece) => piece.width)));
  const blocks = parts.map((part, i) => {
    // A large part takes the whole width, so it must leave height to the others.
    const share = areas[i] / sum(areas);
    const height = room.height * spread * (crowded ? share : Math.max(share, 0.8));
    return { part, ...arrange(part, { width, height }, (effort * sum(part.map((piece) => piece.links.length))) / (2 * links || 1)) };
  });
  const area = sum(blocks.map((block) => (block.width + partGap) * (block.height + partGap)));
  pack(blocks, Math.min(width, Math.max(420, 1.25 * Math.sqrt((area * room.width) / room.height))));
  return new Map([...sizes].map(([key, size]) => [key, boxIn(/** @type {Piece} */ (pieces.get(key)), size)]));
}

/**
 * A piece has room for loops on the right of its box.
 * @param {Piece} piece
 * @param {Size} size
 */
const boxIn = (piece, size) => ({ ...size, x: piece.x - (piece.width - size.width) / 2, y: piece.y });

/** @param {Scene[]} scenes */
export function largestSizes(scenes) {
  /** @type {Map<string, Size>} */
  const sizes = new Map();
  for (const [key, node] of scenes.flatMap(({ nodes }) => [...nodes])) {
    const [old, size] = [sizes.get(key), sizeOf(node)];
    sizes.set(key, { width: Math.max(size.width, old?.width ?? 0), height: Math.max(size.height, old?.height ?? 0) });
  }
  return sizes;
}

/**
 * @param {Scene[]} scenes
 * @param {Map<string, Size>} sizes
 */
function unite(scenes, sizes) {
  /** @type {Map<string, Piece>} */
  const pieces = new Map([...sizes].map(([key, size]) => [key, { key, ...size, x: 0, y: 0, row: 0, links: [] }]));
  const pieceOf = (/** @type {string} */ key) => /** @type {Piece} */ (pieces.get(key));
  /** @type {Map<string, Link>} */
  const links = new Map();
  for (const scene of scenes) {
    const labelled = labelledEdges(scene);
    for (const [pair, edges] of grouped(scene.edges, ({ from, to }) => tupleKey([from, to].sort()))) {
      const widths = edges.map((edge) => (labelled.has(edge) ? lineWidth(edge.label) : 0));
      const lead = edges.find(({ flow }) => flow !== 0) ?? edges[0];
      const [from, to] = (lead.flow < 0 ? [lead.to, lead.from] : [lead.from, lead.to]).map(pieceOf);
      if (from === to) {
        from.width = Math.max(from.width, (sizes.get(from.key)?.width ?? 0) + loopRoom(widths));
        continue;
      }
      const link = links.get(pair) ?? { from, to, downward: lead.flow !== 0, weight: 1, count: 0, labelWidth: 0 };
      if (!links.has(pair)) for (const end of [from, to]) end.links.push(link);
      links.set(pair, link);
      link.weight = Math.max(link.weight, 1 + Math.log2(1 + most(edges.map(({ weight }) => weight))));
      link.count = Math.max(link.count, edges.length);
      link.labelWidth = Math.max(link.labelWidth, most(widths) * (1 + 0.6 * (edges.length - 1)));
    }
  }
  return { pieces, links: links.size };
}

/** @param {Piece[]} pieces */
function connectedParts(pieces) {
  /** @type {Set<Piece>} */
  const seen = new Set();
  return pieces.flatMap((start) => {
    if (seen.has(start)) return [];
    const part = new Set([start]);
    for (const piece of part) for (const { from, to } of piece.links) part.add(from).add(to);
    for (const piece of part) seen.add(piece);
    return [pieces.filter((piece) => part.has(piece))];
  });
}

/**
 * Sets a part in rows, with its top left corner at the origin.
 * @param {Piece[]} part
 * @param {Size} room
 * @param {number} effort
 * @returns {Size}
 */
function arrange(part, room, effort) {
  const links = [...new Set(part.flatMap((piece) => piece.links))];
  const gap = 44 + clamp(8 * (most(links.map(({ count }) => count)) - 1) + 3 * (most(part.map((piece) => piece.links.length)) - 2), 0, 26);
  const pitch = sum(part.map(({ height }) => height)) / part.length + gap;
  if (part.length > 1) {
    const { rowCount, folded } = intoRows(part, room.width, Math.max(2, Math.floor((room.height + gap) / pitch)));
    if (!folded) anneal(part, links, { width: room.width, rowCount, pitch, gap }, effort);
  }
  const rows = [...grouped(part, ({ row }) => String(row)).values()].sort((a, b) => a[0].row - b[0].row);
  const heights = rows.map((row) => most(row.map(({ height }) => height)));
  const roomyGap = clamp((room.height - sum(heights)) / Math.max(1, rows.length - 1), gap - 10, gap + clamp(3 * links.length - 6, 4, 36));
  let top = 0;
  rows.forEach((row, i) => {
    separate(row, room.width);
    for (const piece of row) piece.y = top + heights[i] / 2;
    top += heights[i] + roomyGap;
  });
  const spanOf = () => [Math.min(...part.map(({ x, width }) => x - width / 2)), Math.max(...part.map(({ x, width }) => x + width / 2))];
  const [tightLeft, tightRight] = spanOf();
  const stretch = links.length >= part.length ? clamp((0.9 * room.width) / (tightRight - tightLeft), 1, 1.35) : 1;
  for (const piece of part) piece.x *= stretch;
  const [left, right] = spanOf();
  // Labels and bends stand out beside a narrow part.
  const margin = clamp((most(links.map(({ labelWidth }) => labelWidth)) + 8 - (right - left)) / 2, 0, 80);
  for (const piece of part) piece.x += margin - left;
  return { width: right - left + 2 * margin, height: top - roomyGap };
}

/**
 * Puts each block, the large ones first, as high as it will go.
 * @param {(Size & { part: Piece[] })[]} blocks
 * @param {number} width
 */
function pack(blocks, width) {
  const cell = 6;
  const cellsOf = (/** @type {number} */ length) => Math.ceil((length + partGap) / cell);
  const skyline = Array(cellsOf(Math.max(width, most(blocks.map((block) => block.width))))).fill(0);
  const rank = (/** @type {typeof blocks[number]} */ { part, height }) => (part.length > 1 || height > 150 ? height : 0);
  for (const block of blocks.toSorted((a, b) => rank(b) - rank(a))) {
    const span = cellsOf(block.width);
    let best = { start: 0, top: Infinity };
    for (let start = 0; start + span <= skyline.length; start++) {
      if (start > 0 && skyline[start] === skyline[start - 1]) continue;
      const top = most(skyline.slice(start, start + span));
      if (top < best.top - partGap) best = { start, top };
    }
    skyline.fill(best.top + block.height + partGap, best.start, best.start + span);
    for (const piece of block.part) Object.assign(piece, { x: piece.x + best.start * cell, y: piece.y + best.top });
  }
}
