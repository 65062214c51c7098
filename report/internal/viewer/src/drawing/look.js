// What a theme means. The page, --svg and --dot all ask here.

import { grouped } from "./lists.js";
import { colorNames } from "./palette.js";
import { shapeNames } from "./shapes.js";
import { sameTarget, target } from "./theme.js";

/** @import { World } from "./world.js" */

export const styleNames = ["Solid", "Dashed", "Dotted", "Bold"];

/** The values that each setting can have, beside `inherit`. */
const choices = new Map([["color", [...colorNames, "Magic"]], ["shape", shapeNames], ["style", styleNames]]);

/** @type {Rule[]} what the Analyzer starts from */
const presets = ["Int", "seq/Int"].map((name) => ({ ...target("type", name), settings: { hideunconnected: "yes" } }));

/** @type {(settings: Settings, name: string) => boolean | undefined} */
export function flagIn(settings, name) {
  const value = settings[name]?.toLowerCase();
  return value === "yes" || value === "true" ? true : value === "no" || value === "false" ? false : undefined;
}

/** @type {(settings: Settings, name: string) => string | undefined} */
export const choiceIn = (settings, name) => choices.get(name)?.find((choice) => choice === settings[name]);

/**
 * @param {Rule[]} rules
 * @returns {string[]} settings whose values mean nothing, and so count as `inherit`
 */
export const strangeSettings = (rules) => [
  ...new Set(
    rules.flatMap(({ settings }) =>
      [...choices.keys()].filter((name) => name in settings && settings[name] !== "inherit" && !choiceIn(settings, name)).map((name) => `${name}="${settings[name]}"`),
    ),
  ),
];

/** @param {Series} series */
export const targetsOf = ({ arity, label, types }) => types.map((product) => target(arity === 1 ? "set" : "relation", label, product));

/** @type {(mode: Mode) => Settings} */
export const modeSettings = (mode) => ({
  visible: mode === "arrows" || mode === "both" ? "yes" : "no",
  attribute: mode === "arrows" || mode === "off" ? "no" : "yes",
});

export class Look {
  /**
   * @param {World} world
   * @param {Series[]} allSeries
   * @param {Rule[]} rules of which the later ones win
   */
  constructor(world, allSeries, rules) {
    this.world = world;
    this.rules = grouped([...presets, ...rules], ({ tag, name }) => `${tag} ${name}`);
    this.namesakes = grouped(allSeries, ({ label }) => label);
    this.view = this.settingsOf(target("view"));
    this.nodes = this.settingsOf(target("defaultnode"));
    this.edges = this.settingsOf(target("defaultedge"));
    this.ofSig = new Map(["univ", ...world.sigs.keys()].map((sig) => [sig, this.settingsOf(target("type", sig))]));
    this.ofSeries = new Map(allSeries.map((series) => [series, merged(this.rulesFor(series))]));
    /** @type {Map<string, Settings[]>} */
    this.chains = new Map();
  }

  /** @param {Target} about */
  settingsOf({ tag, name }) {
    return merged(this.rules.get(`${tag} ${name}`) ?? []);
  }

  /**
   * A theme tells relations of one name apart by their types. Where the name is enough, a rule
   * outlives a change of type or of projection.
   * @param {Series} series
   */
  rulesFor(series) {
    const targets = targetsOf(series);
    const named = this.rules.get(`${targets[0].tag} ${series.label}`) ?? [];
    const exact = named.filter((rule) => targets.some((about) => sameTarget(about, rule)));
    return exact.length === 0 && this.namesakes.get(series.label)?.length === 1 ? named : exact;
  }

  /** @param {Series} series */
  own(series) {
    return this.ofSeries.get(series) ?? {};
  }

  /**
   * @param {string} sig
   * @returns {Settings[]} its own, then those that it inherits
   */
  chain(sig) {
    const chain = this.chains.get(sig) ?? [...this.world.lineage(sig).map((each) => this.ofSig.get(each) ?? {}), this.nodes];
    this.chains.set(sig, chain);
    return chain;
  }

  /** @type {(chain: Settings[], name: string) => boolean | undefined} */
  flag = (chain, name) => chain.map((settings) => flagIn(settings, name)).find((value) => value !== undefined);

  /** @type {(chain: Settings[], name: string) => string | undefined} */
  choice = (chain, name) => chain.map((settings) => choiceIn(settings, name)).find((value) => value !== undefined);

  /**
   * Whether a relation plays no part at all. Of the library's functions, only those that the theme brings out do.
   * @param {Series} series
   */
  ignores(series) {
    const own = this.own(series);
    const wanted = ["visible", "attribute", "showlabel", "grid"].some((name) => flagIn(own, name)) || ["color", "shape", "style"].some((name) => choiceIn(own, name));
    if (series.library && !wanted && !own.label) return true;
    return (series.private && this.hidesPrivate()) || (series.label.startsWith("$") && flagIn(this.view, "hideSkolem") === true);
  }

  hidesPrivate() {
    return flagIn(this.view, "hidePrivate") ?? true;
  }

  /** @param {Series} series */
  labelOf(series) {
    return this.own(series).label ?? (series.kind === "field" ? series.label : series.kind === "order" ? "next" : series.name);
  }

  /**
   * @param {string} name of an atom
   * @param {string} sig the one that it is in now
   */
  atomLabel(name, sig = this.world.sigOf(name)) {
    const atom = this.world.atoms.get(name);
    if (!atom || atom.sig === "String") return name;
    const { label } = this.ofSig.get(sig) ?? {};
    if (atom.sig === "Int") return (label ?? "") + name;
    if (flagIn(this.view, "useOriginalAtomNames")) return `${atom.sig}$${atom.index}`;
    if (this.world.isConstant(name)) return label ?? name;
    if (this.flag(this.chain(sig), "numberatoms") === false) return label ?? sig;
    return label === undefined ? name : label + atom.index;
  }

  /**
   * A set's colour, shape and style go before the signature's. An atom in sets is shown if one of them is.
   * @param {string} sig
   * @param {Series[]} sets that the atom is in
   */
  atomLook(sig, sets) {
    const chains = sets.length > 0 ? sets.map((set) => [this.own(set), ...this.chain(this.typeIn(set, sig))]) : [this.chain(sig)];
    const shown = chains.filter((chain) => this.flag(chain, "visible") ?? true);
    const styles = [...sets.toSorted((a, b) => (a.label.toLowerCase() < b.label.toLowerCase() ? -1 : 1)).map((set) => this.own(set)), ...this.chain(sig)];
    return {
      visible: shown.length > 0 && !(this.world.sigs.get(sig)?.private && this.hidesPrivate()),
      standsAlone: shown.some((chain) => !this.flag(chain, "hideunconnected")),
      color: this.choice(styles, "color") ?? "Magic",
      shape: this.choice(styles, "shape") ?? "Box",
      style: this.choice(styles, "style") ?? "Solid",
    };
  }

  /**
   * The type that a set inherits from, for one of its atoms.
   * @param {Series} set
   * @param {string} sig
   */
  typeIn(set, sig) {
    return set.types.find(([type]) => this.world.within(sig, type))?.[0] ?? sig;
  }

  /**
   * @param {Series} set
   * @param {"showlabel" | "showinattr"} where
   */
  namesSet(set, where) {
    return this.labelOf(set) !== "" && (this.flag([this.own(set), this.nodes], where) ?? where === "showlabel");
  }

  /** @param {Series} series */
  edgeLook(series) {
    const chain = [this.own(series), this.edges];
    const ranked = this.flag(chain, "constraint") ?? true;
    return {
      arrows: this.flag(chain, "visible") ?? true,
      attribute: this.flag(chain, "attribute") ?? false,
      merge: this.flag(chain, "merge") ?? true,
      flow: ranked ? (this.flag(chain, "layout") ? -1 : 1) : 0,
      weight: Math.max(0, Math.trunc(Number(this.own(series).weight)) || 0),
      color: this.choice(chain, "color") ?? "Magic",
      style: this.choice(chain, "style") ?? "Solid",
    };
  }

  /**
   * The colours that the theme gives to atoms, or to arrows.
   * @param {Target["tag"][]} tags
   */
  colorsOf(...tags) {
    return [...this.rules.values()].flat().filter(({ tag }) => tags.includes(tag)).flatMap(({ settings }) => choiceIn(settings, "color") ?? []);
  }

  /** How much larger than usual the theme wants everything. */
  magnification() {
    const size = Number(this.view.fontsize);
    return size > 12 ? Math.min(size, 72) / 12 : 1;
  }
}

/**
 * @param {Rule[]} rules
 * @returns {Settings}
 */
const merged = (rules) => rules.reduce((all, { settings }) => ({ ...all, ...settings }), {});
