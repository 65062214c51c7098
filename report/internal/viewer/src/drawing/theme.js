// Reads and edits the XML of a theme. An edit touches one setting, and all else stays as it was written.

import { escapeXml, tupleKey } from "./lists.js";

/** @type {(node: XmlNode, tag: string) => XmlNode[]} */
const childrenOf = (node, tag) => (node.children ?? []).filter((child) => child.tag?.toLowerCase() === tag);

/** @type {(node: XmlNode, name: string) => string} */
const attributeOf = (node, name) => node.attributes?.find(([key]) => key === name)?.[1] ?? "";

/** @param {XmlNode} node */
const typesOf = (node) => childrenOf(node, "type").map((type) => attributeOf(type, "name"));

/** @param {string} name */
const typeNode = (name) => /** @type {XmlNode} */ ({ tag: "type", attributes: [["name", name]] });

/** @param {string[]} types */
const typeList = (types) => (types.length === 0 ? [] : [...types.flatMap((type) => [{ raw: " " }, typeNode(type)]), { raw: " " }]);

/** @type {(tag: Target["tag"], name?: string, types?: string[]) => Target} */
export const target = (tag, name = "", types = []) => ({ tag, name, types });

/** @type {(a: Target, b: Target) => boolean} */
export const sameTarget = (a, b) => a.tag === b.tag && a.name === b.name && tupleKey(a.types) === tupleKey(b.types);

/** @typedef {{ about: Target, view: XmlNode, holder: XmlNode, member?: XmlNode }} Mention the holder has the settings */

export class ThemeDocument {
  /** @param {XmlNode[] | null} nodes */
  constructor(nodes) {
    const view = { tag: "view", children: [{ raw: "\n\n" }] };
    const blank = [{ raw: '<?xml version="1.0"?>\n' }, { tag: "alloy", children: [{ raw: "\n\n" }, view, { raw: "\n\n" }] }, { raw: "\n" }];
    /** @type {XmlNode[]} */
    this.nodes = JSON.parse(JSON.stringify(nodes ?? blank));
    this.views = childrenOf(this.nodes.find(({ tag }) => tag) ?? {}, "view");
  }

  /** @returns {Mention[]} in the order in which they take effect */
  mentions() {
    return this.views.flatMap((view) => [
      { about: target("view"), view, holder: view },
      ...(view.children ?? []).flatMap((holder) => {
        const tag = holder.tag?.toLowerCase();
        /** @type {(kind: Target["tag"], types: (member: XmlNode) => string[]) => Mention[]} */
        const members = (kind, types) =>
          childrenOf(holder, kind).map((member) => ({ about: target(kind, attributeOf(member, "name"), types(member)), view, holder, member }));
        if (tag === "defaultnode" || tag === "defaultedge") return [{ about: target(tag), view, holder }];
        if (tag === "node") return [...members("type", () => []), ...members("set", (set) => [attributeOf(set, "type")])];
        return tag === "edge" ? members("relation", typesOf) : [];
      }),
    ]);
  }

  /** @returns {Rule[]} */
  rules() {
    return this.mentions().map(({ about, holder }) => ({ ...about, settings: Object.fromEntries(holder.attributes ?? []) }));
  }

  /** @returns {string[] | null} null if the theme does not say */
  projection() {
    const last = this.views.flatMap((view) => childrenOf(view, "projection")).pop();
    return last ? typesOf(last) : null;
  }

  /** @param {string[]} sigs */
  project(sigs) {
    const last = this.views.flatMap((view) => childrenOf(view, "projection")).pop();
    if (!last) {
      (this.views[0].children ??= []).unshift({ raw: "\n\n" }, { tag: "projection", children: typeList(sigs) });
      return;
    }
    const foreign = (last.children ?? []).filter((child) => !childrenOf(last, "type").includes(child) && child.raw?.trim() !== "");
    last.children = [...foreign, ...typeList(sigs)];
  }

  /**
   * @param {Target} about
   * @param {string} name
   * @param {string | null} value null to take the setting away
   */
  set(about, name, value) {
    const mentions = this.mentions().filter((mention) => sameTarget(mention.about, about));
    for (const mention of mentions) {
      if (!mention.holder.attributes?.some(([key]) => key === name)) continue;
      const holder = isolate(mention);
      holder.attributes = holder.attributes?.filter(([key]) => key !== name);
    }
    if (value === null) return;
    const last = mentions.pop();
    const holder = last ? isolate(last) : this.add(about);
    (holder.attributes ??= []).push([name, value]);
  }

  /**
   * @param {Target} about
   * @returns {XmlNode} a new holder of settings
   */
  add({ tag, name, types }) {
    /** @type {XmlNode} */
    const member = { tag, attributes: [["name", name]] };
    if (tag === "set") member.attributes?.push(["type", types[0]]);
    if (tag === "relation") member.children = typeList(types);
    const holder = name === "" ? { tag } : { tag: tag === "relation" ? "edge" : "node", children: alone(member) };
    (this.views[this.views.length - 1].children ??= []).push(holder, { raw: "\n\n" });
    return holder;
  }

  text() {
    return this.nodes.map(xmlText).join("");
  }
}

/** @param {XmlNode} member */
const alone = (member) => [{ raw: "\n   " }, member, { raw: "\n" }];

/**
 * Moves a member that shares its settings to a copy of them.
 * @param {Mention} mention
 */
function isolate(mention) {
  const { view, holder, member } = mention;
  const siblings = holder.children ?? [];
  if (!member || siblings.filter(({ tag }) => tag).length === 1) return holder;
  const at = siblings.indexOf(member);
  const indented = siblings[at - 1]?.raw?.trim() === "";
  siblings.splice(indented ? at - 1 : at, indented ? 2 : 1);
  mention.holder = { tag: holder.tag, attributes: [...(holder.attributes ?? [])], children: alone(member) };
  view.children?.splice(view.children.indexOf(holder) + 1, 0, { raw: "\n\n" }, mention.holder);
  return mention.holder;
}

/**
 * @param {XmlNode} node
 * @returns {string}
 */
function xmlText({ tag, attributes = [], children = [], raw = "" }) {
  if (!tag) return raw;
  const head = tag + attributes.map(([name, value]) => ` ${name}="${escapeXml(value)}"`).join("");
  return children.length === 0 ? `<${head}/>` : `<${head}>${children.map(xmlText).join("")}</${tag}>`;
}
