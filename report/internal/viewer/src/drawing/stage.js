// Brings an instance, a theme and a projection together: the choices that stay the same from state to state.

import { boardOf } from "./board.js";
import { guessRules } from "./guess.js";
import { flagIn, Look } from "./look.js";
import { dealHues } from "./palette.js";
import { Projection } from "./projection.js";
import { World } from "./world.js";

/** @import { ThemeDocument } from "./theme.js" */

export class Stage {
  /**
   * @param {Page} page
   * @param {ThemeDocument} theme
   * @param {string[] | null} chosen the signatures to project over, whatever the theme says
   */
  constructor(page, theme, chosen) {
    const rules = theme.rules();
    this.world = new World(page.instance);
    // The Analyzer does not write down that nothing is projected, but it shows in the types.
    const keepsTime = page.time?.guessed && rules.some(({ tag, types }) => tag === "relation" && types.includes(page.time?.sig ?? ""));
    this.projection = new Projection(this.world, page.time, chosen ?? theme.projection() ?? (keepsTime && page.theme.nodes ? [] : null));
    const { series } = this.projection;
    this.look = new Look(this.world, series, rules);
    this.possibleBoards = new Map(series.map((each) => [each, boardOf(this.world, series, each)]));
    this.boards = series.flatMap((each) => this.wantedBoard(each));
    const gridded = this.boards.flatMap(({ parts }) => parts);
    /** What Temper adds in the absence of a theme. */
    this.guesses = page.theme.nodes ? [] : guessRules(this.projection, gridded);
    if (this.guesses.length > 0) this.look = new Look(this.world, series, [...this.guesses, ...rules]);
    const shown = series.filter((each) => !this.look.ignores(each) && each.all.length > 0);
    this.sets = shown.filter(({ arity }) => arity === 1);
    this.relations = shown.filter((each) => each.arity > 1 && !gridded.includes(each));

    // Hues are few, so only what is drawn gets one. Constants share the hue of their family.
    const arrows = this.relations.filter((each) => this.look.edgeLook(each).arrows && each.kind !== "order");
    this.edgeHues = dealHues(arrows.toSorted((a, b) => Number(b.varies) - Number(a.varies)), this.look.colorsOf("relation"));
    const boxed = [...this.world.atoms.values()].filter(({ sig }) => !this.projection.removes(sig) && this.look.atomLook(sig, []).standsAlone);
    this.nodeHues = dealHues([...new Set(boxed.map(({ name, sig }) => this.familyOf(name, sig)))], this.look.colorsOf("type", "set"));
  }

  /**
   * @param {Series} series
   * @returns {Board[]}
   */
  wantedBoard(series) {
    const found = this.possibleBoards.get(series);
    if (!found || this.look.ignores(series)) return [];
    const decided = found.board.parts.some((part) => ["visible", "attribute"].some((name) => flagIn(this.look.own(part), name) !== undefined));
    return (flagIn(this.look.own(series), "grid") ?? (found.evident && !decided)) ? [found.board] : [];
  }

  /**
   * @param {string} atom
   * @param {string} sig
   */
  familyOf(atom, sig) {
    const parent = this.world.sigs.get(sig)?.parent ?? "univ";
    return this.world.isConstant(atom) && parent !== "univ" ? parent : sig;
  }

  /**
   * @param {Series} series
   * @returns {Mode}
   */
  modeOf(series) {
    if (this.look.ignores(series)) return "off";
    if (series.arity === 1) return this.look.namesSet(series, "showlabel") ? "labels" : "off";
    if (this.boards.some(({ parts }) => parts.includes(series))) return "grid";
    const { arrows, attribute } = this.look.edgeLook(series);
    return arrows ? (attribute ? "both" : "arrows") : attribute ? "labels" : "off";
  }

  /**
   * @param {Series} series
   * @returns {Color}
   */
  colorOf(series) {
    const { color } = this.look.edgeLook(series);
    return color === "Magic" ? (this.edgeHues.get(series) ?? -1) : color;
  }
}
