// Untangles a placement by simulated annealing, after Davidson and Harel. It always takes the same course.
// The inner functions do without destructuring, which is slow on the command line.

import { clamp, sum } from "./lists.js";
import { otherEnd, pieceGap } from "./rows.js";

/** What each blemish costs, where an arrow as long as a row is high costs 1. */
const costs = { crossing: 2.6, throughBox: 5, upward: 2.6, level: 1.3, cramped: 3, labelClash: 1.6, overlap: 7, slant: 0.12 };
const movesPerPiece = 260;

/** @typedef {{ width: number, rowCount: number, pitch: number, gap: number }} Frame */

/**
 * @param {Piece[]} pieces
 * @param {Link[]} links
 * @param {Frame} frame
 * @param {number} effort
 */
export function anneal(pieces, links, frame, effort) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const anyOf = (/** @type {Piece[]} */ list) => list[Math.floor(random() * list.length)];
  const neighbours = (/** @type {Piece} */ piece) => piece.links.map((link) => otherEnd(link, piece));
  /** @type {(piece: Piece, row: number, x: number) => void} */
  const put = (piece, row, x) => {
    piece.row = clamp(row, 0, frame.rowCount - 1);
    piece.y = piece.row * frame.pitch;
    piece.x = clamp(x, piece.width / 2, frame.width - piece.width / 2);
  };
  /** @type {(moves: [Piece, number, number][], heat: number) => void} */
  const attempt = (moves, heat) => {
    const cost = (/** @type {number} */ limit) => moves.reduce((total, move) => total + costAround(move[0], pieces, links, frame, limit - total), 0);
    const allowed = cost(Infinity) - heat * Math.log(random());
    const old = moves.map(([{ row, x }]) => ({ row, x }));
    for (const [piece, row, x] of moves) put(piece, row, x);
    if (cost(allowed) > allowed) moves.forEach(([piece], i) => put(piece, old[i].row, old[i].x));
  };
  for (const piece of pieces) put(piece, piece.row, piece.x);

  const perMove = 2.5 * (((2 * links.length) / pieces.length + 1) * (pieces.length + links.length));
  // A few pieces, or a tree, start out close to their best.
  const simple = pieces.length < 4 || links.length < pieces.length;
  const count = Math.min(effort / perMove, pieces.length * movesPerPiece * (simple ? 0.4 : 1));
  // Heat undoes the first placement, which is only worth it with moves enough to cool down in.
  const startHeat = (simple ? 0.4 : 1.6) * Math.min(1, count / (pieces.length * movesPerPiece)) ** 0.7;
  for (let step = 0; step < count; step++) {
    const heat = startHeat * (1 - step / count) ** 2;
    const [piece, kind] = [anyOf(pieces), random()];
    if (kind < 0.25) {
      const other = anyOf(random() < 0.5 ? pieces : neighbours(anyOf(neighbours(piece))));
      if (other !== piece) attempt([[piece, other.row, other.x], [other, piece.row, piece.x]], heat);
    } else if (kind < 0.6) {
      const near = anyOf(neighbours(piece));
      attempt([[piece, near.row + Math.round(random() * 3.2 - 1.6), near.x + (random() - 0.5) * 4 * piece.width]], heat);
    } else {
      attempt([[piece, piece.row, piece.x + (random() - 0.5) * (kind < 0.8 ? 40 : 160)]], heat);
    }
  }
  if (count < pieces.length * 10) return;
  // Last, line each piece up with its neighbours where that costs next to nothing.
  for (const piece of [...pieces, ...pieces]) {
    const others = neighbours(piece).filter(({ row }) => row !== piece.row).map(({ x }) => x);
    for (const x of others.length > 1 ? [sum(others) / others.length, ...others.slice(0, 3)] : others) attempt([[piece, piece.row, x]], 0);
  }
}

/**
 * All the cost that depends on where one piece is.
 * @param {Piece} piece
 * @param {Piece[]} pieces
 * @param {Link[]} links
 * @param {Frame} frame
 * @param {number} limit past which the exact cost is of no interest
 */
function costAround(piece, pieces, links, frame, limit) {
  const reach = (frame.pitch - frame.gap) / 2 + 8;
  let cost = 0;
  for (const other of pieces) {
    if (other.row !== piece.row || other === piece) continue;
    const overlap = (piece.width + other.width) / 2 + pieceGap - Math.abs(piece.x - other.x);
    if (overlap > 0) cost += costs.overlap * Math.min(2.5, overlap / pieceGap);
  }
  for (const link of piece.links) cost += linkCost(link, frame);
  if (cost > limit) return cost;
  for (const link of links) if (passesThrough(link, piece, reach)) cost += costs.throughBox;
  for (const link of piece.links) {
    if (cost > limit) return cost;
    for (const other of pieces) if (passesThrough(link, other, reach)) cost += costs.throughBox;
    for (const other of links) if (other !== link) cost += meetingCost(link, other) * (other.from === piece || other.to === piece ? 0.5 : 1);
  }
  return cost;
}

/**
 * @param {Link} link
 * @param {Frame} frame
 */
function linkCost({ from, to, downward, weight, labelWidth, count }, { pitch }) {
  const [across, down] = [Math.abs(to.x - from.x) / pitch, to.row - from.row];
  const cost = weight * (0.8 * Math.sqrt(across * across + down * down) + 0.08 * across * across) + (across > 0.005 ? costs.slant : 0);
  if (down !== 0) return down < 0 && downward ? cost + costs.upward : cost;
  const shortage = labelWidth / (1 + 0.6 * (count - 1)) + 36 - (across * pitch - (from.width + to.width) / 2);
  return cost + (downward ? costs.level : 0) + (shortage > 0 ? costs.cramped * Math.min(1.5, shortage / 24) : 0);
}

/** @type {(link: Link, piece: Piece, reach: number) => boolean} */
function passesThrough(link, piece, reach) {
  const from = link.from;
  const to = link.to;
  if ((piece.row - from.row) * (piece.row - to.row) > 0 || piece === from || piece === to) return false;
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const along = (piece.x - from.x) * dx + (piece.y - from.y) * dy;
  if (along < 0 || along > dx * dx + dy * dy) return false;
  return Math.abs((piece.x - from.x) * dy - (piece.y - from.y) * dx) < Math.abs(dy) * (piece.width / 2 + 8) + Math.abs(dx) * reach;
}

/** @type {(one: Link, other: Link) => number} */
function meetingCost(one, other) {
  const a = one.from;
  const b = one.to;
  const c = other.from;
  const d = other.to;
  const lead = a.row - c.row;
  if (lead * (a.row - d.row) > 0 && lead * (b.row - c.row) > 0 && lead * (b.row - d.row) > 0) return 0;
  let cost = 0;
  if (a.row + b.row === c.row + d.row && one.labelWidth > 0 && other.labelWidth > 0) {
    const clash = (one.labelWidth + other.labelWidth) / 2 + 6 - Math.abs(a.x + b.x - c.x - d.x) / 2;
    if (clash > 0) cost = costs.labelClash * Math.min(1, clash / 40);
  }
  if (a === c || a === d || b === c || b === d) return cost;
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const ex = d.x - c.x;
  const ey = d.y - c.y;
  const splitsOther = (dx * (c.y - a.y) - dy * (c.x - a.x)) * (dx * (d.y - a.y) - dy * (d.x - a.x)) < 0;
  return splitsOther && (ex * (a.y - c.y) - ey * (a.x - c.x)) * (ex * (b.y - c.y) - ey * (b.x - c.x)) < 0 ? cost + costs.crossing : cost;
}
