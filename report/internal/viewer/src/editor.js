// In a VS Code webview, asks the extension for other instances and for the values of expressions.

import { byId, html } from "./dom.js";

/**
 * @param {() => { view: View, state: number }} shown
 * @returns {() => void} a function to call when another state is shown
 */
export function connectEditor(shown) {
  if (typeof acquireVsCodeApi !== "function") return () => {};
  const editor = acquireVsCodeApi();
  const input = /** @type {HTMLInputElement} */ (byId("expression"));
  const inState = () => (shown().view.states.length > 0 ? ` in ${shown().view.states[shown().state].name}` : "");
  byId("explore").hidden = byId("evaluator").hidden = false;
  byId("theme").hidden = byId("place").hidden = true;

  for (const kind of ["instance", "configuration", "step"]) {
    byId(`next-${kind}`).addEventListener("click", () => editor.postMessage({ type: "next", kind, state: shown().state }));
  }
  const evaluate = () => {
    const expression = input.value.trim();
    if (expression === "") return;
    addAnswer("question", `› ${expression}${inState() && `  (${inState().trim()})`}`);
    editor.postMessage({ type: "evaluate", expression, state: shown().state });
    input.select();
  };
  byId("evaluate").addEventListener("click", evaluate);
  input.addEventListener("keydown", ({ key, isComposing }) => key === "Enter" && !isComposing && evaluate());
  addEventListener("message", ({ data }) => {
    if (["value", "message"].includes(data?.type) && typeof data.text === "string") addAnswer(data.type, data.text);
  });

  return () => {
    byId("next-configuration").hidden = byId("next-step").hidden = shown().view.states.length === 0;
    input.placeholder = `Evaluate an expression${inState()}`;
  };
}

/**
 * @param {string} kind
 * @param {string} text
 */
function addAnswer(kind, text) {
  const list = byId("answers");
  list.append(html("li", { class: kind }, text));
  list.scrollTop = list.scrollHeight;
}
