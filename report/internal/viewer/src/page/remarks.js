// Lists why an assertion fails, and the warnings. Each leads to its state and its source.

import { button, byId, html, withCode } from "./dom.js";

/**
 * @param {Remark[]} remarks
 * @param {(state: number) => string | undefined} nameOf a state, if the timeline has it
 * @param {(state: number) => void} go
 * @param {((source: Passage) => void) | null} reveal null where there is no editor; the source is then shown in place
 */
export function drawRemarks(remarks, nameOf, go, reveal) {
  const items = remarks.map(({ text, reason, state, place, source }, i) => {
    const lead = reason ? (i === 0 ? "Why it fails" : "And") : "Note";
    const line = html("p", {}, html("b", {}, lead));
    const item = html("li", {}, line);
    const excerpt = source && html("pre", {}, source.before.trimStart(), html("mark", {}, source.text), source.after);
    const stateName = nameOf(state);
    const follow = () => {
      if (stateName) go(state);
      if (source && reveal) reveal(source);
      else if (excerpt?.isConnected) excerpt.remove();
      else if (excerpt) item.append(excerpt);
    };
    if (stateName) line.append(" in ", button(stateName, { class: "to-state", title: "Go to this state" }, () => go(state)));
    if (source) line.append(", ", button(place, { class: "to-source", title: "Show the source" }, follow));
    line.append(": ", ...withCode(text));
    item.addEventListener("click", () => getSelection()?.isCollapsed !== false && follow());
    return item;
  });
  byId("notes").replaceChildren(...items);
  byId("remarks").hidden = items.length === 0;
  unfoldRemarks(byId("notes").classList.contains("open"));
}

/** @param {boolean} open */
export function unfoldRemarks(open) {
  const [list, toggle] = [byId("notes"), byId("more-notes")];
  const first = list.querySelector("p");
  list.classList.toggle("open", open);
  toggle.textContent = open ? "Less" : list.children.length > 1 ? `${list.children.length - 1} more` : "More";
  toggle.hidden = !open && list.children.length < 2 && (first?.scrollHeight ?? 0) <= (first?.clientHeight ?? 0) + 2;
  toggle.setAttribute("aria-expanded", String(open));
}
