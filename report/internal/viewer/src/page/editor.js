// In a VS Code webview, asks the extension for other instances, events and the values of expressions.
// editors/vscode/src/exploring.ts has the messages.

import { button, byId, html, inputById, onClick, withCode } from "./dom.js";
import { isOpen, notice, tell } from "./frame.js";

/** @import { Player } from "./player.js" */

const variations = ["configuration", "trace", "initial", "step"];

export class EditorLink {
  /**
   * @param {Player} player
   * @param {(message: object) => void} post
   */
  constructor(player, post) {
    this.player = player;
    this.post = post;
    this.model = "";
    /** @type {Exploring} */
    this.exploring = { number: 1, count: 1, offers: [] };
    /** @type {number | null} the state whose events are listed */
    this.eventsOf = null;
    player.reveal = (source) => post({ type: "reveal", source });
    player.onShow = () => this.refresh();
    byId("explore").hidden = byId("show-evaluator").hidden = false;
    byId("scheme").hidden = true;
    for (const kind of variations) onClick(`next-${kind}`, () => this.ask({ type: "next", kind, state: player.state() }));
    onClick("next-instance", () => this.next());
    onClick("previous-instance", () => this.ask({ type: "select", number: this.exploring.number - 1 }));
    onClick("count", () => this.ask({ type: "count" }, "Counting…"));
    onClick("make-test", () => this.ask({ type: "test" }));
    this.bindEvaluator();
    addEventListener("message", ({ data }) => this.receive(data));
    post({ type: "ready" });
  }

  /** Sends a request that may take a while, and that ends with an instance or a message. */
  ask(/** @type {object} */ request, meanwhile = "") {
    document.body.classList.add("busy");
    tell(meanwhile);
    this.post(request);
  }

  next() {
    const { number, count } = this.exploring;
    this.ask(number < count ? { type: "select", number: number + 1 } : { type: "next", kind: "instance", state: 0 });
  }

  /** @param {any} message */
  receive(message) {
    if (message?.type === "instance" || message?.type === "message") document.body.classList.remove("busy");
    switch (message?.type) {
      case "instance":
        return this.open(message);
      case "message":
        return tell(message.text);
      case "outdated":
        return notice("outdated", message.text);
      case "value":
      case "fault":
        return addAnswer(message.type === "value" ? "value" : "message", message.text);
      case "events":
        return message.state === this.eventsOf && this.listEvents(message);
    }
  }

  /** @param {Exploring & { model: string, page: Page, state?: number | "same", themeSaved?: boolean }} message */
  open({ model, page, number, count, offers, state, themeSaved }) {
    const { player } = this;
    const otherModel = this.model !== "" && model !== this.model;
    const another = otherModel || page.title !== player.page.title || number !== this.exploring.number;
    if (another && byId("answers").children.length > 0) addAnswer("question", `— ${page.title}, instance ${number}`);
    Object.assign(this, { model, exploring: { number, count, offers }, eventsOf: null });
    if (themeSaved) player.edited = false;
    notice("outdated", "");
    player.open(page, state === "same" ? player.state() : state, otherModel);
  }

  stateName() {
    return this.player.time()?.stops[this.player.state()].name;
  }

  refresh() {
    const { number, count, offers } = this.exploring;
    const timed = this.player.time() !== null;
    byId("counter").textContent = `${number} of ${count}`;
    byId("previous-instance").toggleAttribute("disabled", number === 1);
    for (const kind of variations) byId(`next-${kind}`).hidden = !offers.includes(kind) || (kind === "step" && !timed);
    byId("show-events").hidden = !isOpen("events") && !(offers.includes("event") && timed);
    inputById("expression").placeholder = `Evaluate an expression${timed ? ` in ${this.stateName()}` : ""}`;
    if (!isOpen("events") || this.eventsOf === this.player.state()) return;
    this.eventsOf = this.player.state();
    if (!offers.includes("event") || !timed) return byId("events").replaceChildren(html("p", {}, "There is no trace here to take a step in."));
    byId("events").replaceChildren(html("p", {}, `Finding what can happen in ${this.stateName()}…`));
    this.post({ type: "events", state: this.eventsOf });
  }

  /** @param {{ state: number, events: string[], complete: boolean, problem?: string }} answer */
  listEvents({ state, events, complete, problem }) {
    const taken = this.player.time()?.stops[state].event;
    const buttons = events.map((event) => button(event, { "aria-pressed": String(event === taken) }, () => this.ask({ type: "next", kind: "event", state, event })));
    const summary = events.length > 0 ? "Pick one to take it." : complete ? "No event can happen here." : "";
    const hint = problem ?? `${summary}${complete ? "" : " There may be others: the search was cut short."}`;
    byId("events").replaceChildren(html("h2", {}, `What can happen in ${this.stateName()}`), html("p", {}, ...withCode(hint)), ...buttons);
  }

  bindEvaluator() {
    const input = inputById("expression");
    /** @type {string[]} */
    const history = [];
    let recalled = 0;
    const evaluate = () => {
      const expression = input.value.trim();
      if (expression === "") return;
      if (history.at(-1) !== expression) history.push(expression);
      recalled = history.length - 1;
      addAnswer("question", `› ${expression}${this.stateName() ? `  (in ${this.stateName()})` : ""}`);
      this.post({ type: "evaluate", expression, state: this.player.state() });
      input.select();
    };
    onClick("evaluate", evaluate);
    input.addEventListener("keydown", (event) => {
      if (event.isComposing) return;
      if (event.key === "Enter") evaluate();
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      const step = event.key === "ArrowDown" ? 1 : input.value === (history[recalled] ?? "") ? -1 : 0;
      recalled = Math.max(0, Math.min(history.length, recalled + step));
      input.value = history[recalled] ?? "";
    });
  }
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
