// A first placement, after Sugiyama: layers along the arrows, each ordered by where its neighbours are.

import { clamp, grouped, most, sum } from "./lists.js";

export const pieceGap = 18;
const sweeps = 6;

/** @type {(link: Link, piece: Piece) => Piece} */
export const otherEnd = ({ from, to }, piece) => (from === piece ? to : from);

/** @param {Piece[]} row */
const rowWidth = (row) => sum(row.map(({ width }) => width + pieceGap)) - pieceGap;

/**
 * Gives each piece of a part its row and its x. A layer that is too wide takes several
 * rows, and a long thin part is folded into columns.
 * @param {Piece[]} part
 * @param {number} width
 * @param {number} wantedRows
 */
export function intoRows(part, width, wantedRows) {
  const layers = layersOf(part);
  order(layers);
  const widest = most(layers.map(rowWidth)) + most(part.flatMap(({ links }) => links.map(({ labelWidth }) => labelWidth))) + 30;
  const columns = Math.ceil(layers.length / wantedRows);
  const chain = layers.length === part.length && part.every(({ links }) => links.length <= 2);
  if (chain && columns > 1 && columns * widest <= width) {
    const depth = Math.ceil(layers.length / columns);
    layers.forEach((layer, i) => {
      const column = Math.floor(i / depth);
      for (const piece of layer) Object.assign(piece, { row: column % 2 === 0 ? i % depth : depth - 1 - (i % depth), x: (column + 0.5) * widest });
    });
    return { rowCount: depth, folded: true };
  }
  const split = layers.flatMap((layer) => {
    const count = Math.ceil(rowWidth(layer) / width);
    return Array.from({ length: count }, (_, i) => layer.filter((_, k) => k % count === i));
  });
  const rowCount = Math.max(wantedRows, Math.ceil((1.45 * rowWidth(part)) / width));
  const squeeze = Math.min(1, rowCount / split.length);
  const extent = most(part.map(({ x }) => Math.abs(x))) || 1;
  split.forEach((row, i) => {
    for (const piece of row) Object.assign(piece, { row: Math.floor(i * squeeze), x: width / 2 + piece.x * Math.min(1, width / 2 / extent) });
  });
  for (const row of grouped(part, (piece) => String(piece.row)).values()) separate(row, width);
  return { rowCount, folded: false };
}

/**
 * @param {Piece[]} part
 * @returns {Piece[][]}
 */
function layersOf(part) {
  const below = (/** @type {Piece} */ piece) => piece.links.filter((link) => link.downward && link.from === piece).map(({ to }) => to);
  const above = (/** @type {Piece} */ piece) => piece.links.filter((link) => link.downward && link.to === piece).map(({ from }) => from);
  // The reverse of a depth-first search's finishing order has every arrow point on, except those that close a cycle.
  /** @type {Piece[]} */
  const sorted = [];
  const seen = new Set();
  const visit = (/** @type {Piece} */ piece) => {
    if (seen.has(piece)) return;
    seen.add(piece);
    below(piece).forEach(visit);
    sorted.unshift(piece);
  };
  part.toSorted((a, b) => above(a).length - above(b).length).forEach(visit);
  /** @type {Map<Piece, number>} */
  const depths = new Map();
  const depthOf = (/** @type {Piece} */ piece) => depths.get(piece) ?? -1;
  for (const piece of sorted) depths.set(piece, most(above(piece).map((parent) => depthOf(parent) + 1)));
  for (const piece of sorted.toReversed()) {
    const lower = below(piece).map(depthOf).filter((depth) => depth > depthOf(piece));
    if (lower.length > above(piece).length) depths.set(piece, Math.min(...lower) - 1);
  }
  // What no arrow ranks goes just below a neighbour that has its place.
  const placed = new Set(part.filter(({ links }) => links.some(({ downward }) => downward)));
  if (placed.size === 0) placed.add(part[0]);
  for (const piece of placed) {
    for (const next of piece.links.map((link) => otherEnd(link, piece)).filter((each) => !placed.has(each))) {
      depths.set(next, depthOf(piece) + 1);
      placed.add(next);
    }
  }
  return [...grouped([...seen], (piece) => String(depthOf(piece)))].sort(([a], [b]) => Number(a) - Number(b)).map(([, layer]) => layer);
}

/**
 * Sweeps down and up, moving each piece to the mean of its neighbours. The whole is centred on 0.
 * @param {Piece[][]} layers
 */
function order(layers) {
  layers.forEach((layer, row) => {
    layer.forEach((piece, i) => Object.assign(piece, { row, x: i }));
    separate(layer, Infinity);
  });
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const sense = sweep % 2 === 0 ? 1 : -1;
    for (const layer of sense > 0 ? layers : layers.toReversed()) {
      for (const piece of layer) {
        const guides = piece.links.map((link) => otherEnd(link, piece)).filter(({ row }) => (piece.row - row) * sense > 0);
        if (guides.length > 0) piece.x = sum(guides.map(({ x }) => x)) / guides.length;
      }
      separate(layer, Infinity);
    }
  }
  const xs = layers.flat().map(({ x }) => x);
  const middle = (Math.min(...xs) + Math.max(...xs)) / 2;
  for (const piece of layers.flat()) piece.x -= middle;
}

/**
 * Sorts a row, and moves its pieces as little as it takes for them not to overlap: those that would are pooled.
 * @param {Piece[]} row
 * @param {number} width to keep within if they can
 */
export function separate(row, width) {
  row.sort((a, b) => a.x - b.x);
  /** @type {{ pieces: Piece[], length: number, pull: number, left: number }[]} */
  const pools = [];
  for (const piece of row) {
    let pool = { pieces: [piece], length: piece.width + pieceGap, pull: piece.x - piece.width / 2, left: 0 };
    for (;;) {
      pool.left = pool.pull / pool.pieces.length;
      if (width < Infinity) pool.left = clamp(pool.left, 0, width + pieceGap - pool.length);
      const last = pools[pools.length - 1];
      if (!last || last.left + last.length <= pool.left) break;
      pools.pop();
      pool = { pieces: [...last.pieces, ...pool.pieces], length: last.length + pool.length, pull: last.pull + pool.pull - pool.pieces.length * last.length, left: 0 };
    }
    pools.push(pool);
  }
  for (let { pieces, left } of pools) {
    for (const piece of pieces) {
      piece.x = left + piece.width / 2;
      left += piece.width + pieceGap;
    }
  }
}
