// The atoms and signatures of an instance.

export class World {
  /** @param {InstanceData} instance */
  constructor({ atoms, sigs, relations }) {
    this.atoms = new Map(atoms.map((atom) => [atom.name, atom]));
    this.sigs = new Map(sigs.map((sig) => [sig.label, sig]));
    this.relations = relations;
    this.mutableSigs = sigs.filter(({ members }) => members);
  }

  /**
   * @param {string} sig
   * @returns {string[]} it and what it extends, up to univ
   */
  lineage(sig) {
    const parent = this.sigs.get(sig)?.parent;
    return parent ? [sig, ...this.lineage(parent)] : [sig];
  }

  /** @type {(sig: string, ancestor: string) => boolean} */
  within = (sig, ancestor) => this.lineage(sig).includes(ancestor);

  /** @param {string} atom */
  sigOf(atom) {
    return this.atoms.get(atom)?.sig ?? "univ";
  }

  /** @param {string} sig */
  atomsOf(sig) {
    return this.sigs.get(sig === "seq/Int" ? "Int" : sig)?.atoms ?? [];
  }

  /**
   * An atom can move between mutable signatures.
   * @param {string} atom
   * @param {number} state
   * @returns {string | null} its most specific signature, or null while it does not exist
   */
  sigAt(atom, state) {
    if (this.mutableSigs.length === 0) return this.sigOf(atom);
    const ever = [...this.sigs.values()].filter(({ atoms }) => atoms.includes(atom));
    // Parents are listed before their children.
    return ever.filter(({ members }) => !members || members[state].includes(atom)).pop()?.label ?? null;
  }

  /**
   * The only atom of a `one` signature goes by that signature's name.
   * @param {string} atom
   */
  isConstant(atom) {
    const sig = this.sigOf(atom);
    return sig === atom || sig.endsWith(`/${atom}`);
  }

  /**
   * Whether a signature's atoms stand in a row: numbers, ordered atoms, and constants as they are declared.
   * @param {string} sig
   */
  isScale(sig) {
    const atoms = this.atomsOf(sig);
    return atoms.length > 1 && (this.lineage(sig).some((each) => this.sigs.get(each)?.ordered) || atoms.every((atom) => this.isConstant(atom)));
  }
}
