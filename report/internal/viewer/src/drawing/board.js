// Finds the relations that can be drawn as grids, and those that plainly are.

import { distinct, grouped, lastOf, tupleKey } from "./lists.js";

/** @import { World } from "./world.js" */

const maxSide = 64;

/** The names of fields that hold a row and a column. */
const coordinates = [["row", "col"], ["row", "column"], ["y", "x"], ["r", "c"], ["i", "j"], ["rank", "file"]];

/**
 * @param {World} world
 * @param {Series[]} allSeries
 * @param {Series} series
 * @returns {{ board: Board, evident: boolean } | null}
 */
export function boardOf(world, allSeries, series) {
  if (series.arity < 2 || series.all.length === 0) return null;
  const found = coordinateBoard(world, allSeries, series) ?? columnBoard(world, series);
  return Math.max(found.board.rows.length, found.board.columns.length) <= maxSide ? found : null;
}

/** @type {(world: World, series: Series, column: number) => boolean} */
const onScale = (world, { types }, column) => types.every((product) => column < product.length && world.isScale(product[column]));

/**
 * Two neighbouring columns are the rows and the columns, as in `Int -> Int -> Digit`.
 * @param {World} world
 * @param {Series} series
 */
function columnBoard(world, series) {
  const pairs = [0, 1].filter((i) => onScale(world, series, i) && onScale(world, series, i + 1));
  const square = pairs.filter((i) => series.types[0][i] === series.types[0][i + 1]);
  const first = square[0] ?? pairs[0] ?? (series.arity > 2 && world.atomsOf(series.types[0][0]).length === 1 ? 1 : 0);
  const cell = (/** @type {Tuple} */ tuple) => (first === 0 ? ["", ...tuple] : tuple);
  const all = series.all.map(cell);
  const [rows, columns] = sidesOf(world, all, series.types[0][first], series.types[0][first + 1]);
  const sequence = series.types[0][first] === "seq/Int" && series.types[0][first + 1] !== "seq/Int";
  const numeric = series.types[0].slice(first, first + 2).every((sig) => world.within(sig, "Int"));
  const filled = series.arity > first + 2;
  const dense = all.length * 4 >= rows.length * columns.length;
  const likely = filled ? square.includes(first) || (pairs.includes(first) && dense) : numeric;
  return {
    board: { title: "", parts: [series], rows, columns, all, cellsAt: (/** @type {number[]} */ at) => series.valueAt(at).map(cell) },
    evident: likely && !sequence && series.kind !== "order" && all.length >= 3 && Math.min(rows.length, columns.length) >= 3,
  };
}

/**
 * Two fields of one signature are the row and the column, as in `sig Queen { row, col: Int }`.
 * @param {World} world
 * @param {Series[]} allSeries
 * @param {Series} row
 */
function coordinateBoard(world, allSeries, row) {
  const fields = allSeries.filter((other) => other.kind === "field" && other.arity === 2 && other.types[0][0] === row.types[0][0] && onScale(world, other, 1));
  const column = fields.find(({ label }) => coordinates.some(([a, b]) => a === row.label.toLowerCase() && b === label.toLowerCase()));
  if (!column || !fields.includes(row)) return null;
  const others = fields.filter((field) => field !== row && field !== column);
  const content = others.length === 1 ? others[0] : null;
  /** @param {(series: Series) => Tuple[]} valueOf */
  const cells = (valueOf) => {
    const [across, held] = [column, content].map((series) => grouped(series ? valueOf(series) : [], ([atom]) => atom));
    return valueOf(row).flatMap(([atom, y]) => (across.get(atom) ?? []).flatMap(([, x]) => (held.get(atom)?.map(lastOf) ?? [atom]).map((value) => ["", y, x, value])));
  };
  const all = distinct(cells((series) => series.all));
  const [rows, columns] = sidesOf(world, all, row.types[0][1], column.types[0][1]);
  const parts = content ? [row, column, content] : [row, column];
  const title = `${content?.label ?? row.types[0][0]} by ${row.label} and ${column.label}`;
  // An atom that lacks a coordinate would be on no square.
  const placed = [row, column].map((series) => tupleKey([...new Set(series.all.map(([atom]) => atom))].sort()));
  return {
    board: { title, parts, rows, columns, all, cellsAt: (/** @type {number[]} */ at) => cells((series) => series.valueAt(at)) },
    evident: placed[0] === placed[1] && all.length >= 3 && rows.length * columns.length <= 16 * all.length,
  };
}

/**
 * @param {World} world
 * @param {Tuple[]} cells
 * @param {string[]} sigs of the rows and of the columns
 * @returns {string[][]}
 */
function sidesOf(world, cells, ...sigs) {
  const used = [1, 2].map((column) => [...new Set(cells.map((cell) => cell[column]))]);
  const numeric = used.map((atoms) => atoms.length > 0 && atoms.every((atom) => world.sigOf(atom) === "Int"));
  const lowest = Math.min(...used.filter((_, side) => numeric[side]).flat().map(Number));
  return used.map((atoms, side) => {
    if (!numeric[side]) return [...new Set([...world.atomsOf(sigs[side]), ...atoms])];
    const length = Math.max(...atoms.map(Number)) - lowest + 1;
    return length > maxSide ? atoms.toSorted((a, b) => Number(a) - Number(b)) : Array.from({ length }, (_, i) => String(lowest + i));
  });
}

/**
 * @param {Board} board
 * @returns {number} the side of the blocks if it looks like a sudoku, with no value twice in one of them; otherwise 0
 */
export function blockOf({ rows, columns, all }) {
  const side = Math.sqrt(rows.length);
  if (rows.length !== columns.length || !Number.isInteger(side) || side < 2 || all.some((cell) => cell.length !== 4)) return 0;
  if (all.length <= rows.length || new Set(all.map(lastOf)).size > rows.length) return 0;
  const inBlocks = all.map(([owner, y, x, value]) => [owner, `${Math.floor(rows.indexOf(y) / side)} ${Math.floor(columns.indexOf(x) / side)}`, value]);
  return distinct(inBlocks).length === all.length ? side : 0;
}
