// Runs the grammars in the tokenizer that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path) => readFileSync(new URL(path, import.meta.url));
await oniguruma.loadWASM(read("../node_modules/vscode-oniguruma/release/onig.wasm"));
const files = { "source.alloy": "alloy", "markdown.alloy.codeblock": "markdown" };
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => JSON.parse(read(`../language/${files[scope]}.tmLanguage.json`)),
});

/** The innermost scope of the character after the ‸ in a text. */
async function scopeAt(marked, root) {
  const grammar = await registry.loadGrammar(root);
  let stack = textmate.INITIAL;
  for (const line of marked.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line.replace("‸", ""), stack);
    if (line.includes("‸")) return tokens.find(({ endIndex }) => endIndex > line.indexOf("‸")).scopes.at(-1);
    stack = ruleStack;
  }
}

const cases = {
  "source.alloy": {
    "keyword.control.temporal.alloy": ["‸G (p)", "G ‸F p", "all t: T | ‸X not p", "p ‸U q", "(p) ‸R (q)", "‸always p", "p ‸until q"],
    "entity.name.type.alloy": ["sig A, ‸G {}", "all x: ‸X | p", "some ‸F and p", "x in ‸G implies p", "for 3 ‸X", "f: set ‸R", "a.‸X U b"],
    "variable.other.alloy": ["‸some_thing", "s‸'", 's" = ‸t', "‸one' = x", "a‸1"],
    "entity.name.function.alloy": ["pred Node.‸tell[n: Node]", "check ‸Safe for 3", "‸enter[t]"],
    "entity.name.namespace.alloy": ["open util/‸ordering[S]", "‸trace/next"],
    "keyword.other.command.alloy": ["run ‸for 3", "check A for 3 ‸but 4 steps"],
    "comment.line.double-dash.alloy": ["a -- ‸sig"],
    "comment.block.alloy": ["/* a\n‸sig */"],
    "storage.type.alloy": ["/**/ ‸sig A {}", "‸fact {}"],
    "string.quoted.double.alloy": ['x = "a // ‸b"'],
    "support.function.alloy": ["a ‸fun/add b"],
  },
  "markdown.alloy.codeblock": {
    "storage.type.alloy": ["```alloy\n‸sig A {}\n```", "~~~alloy\n\n‸sig A {}\n~~~"],
    "markdown.alloy.codeblock": ["```alloy\n/* open\n```\n‸sig", "```alloy\n```\n‸sig", "```alloyed\n‸sig"],
  },
};

for (const [root, scopes] of Object.entries(cases)) {
  test(`scopes in ${root}`, async () => {
    for (const [scope, texts] of Object.entries(scopes)) for (const text of texts) assert.equal(await scopeAt(text, root), scope, text);
  });
}
