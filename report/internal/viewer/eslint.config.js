import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dagre/"] },
  js.configs.recommended,
  {
    files: ["src/*.js"],
    languageOptions: { globals: { ...globals.browser, dagre: "readonly", acquireVsCodeApi: "readonly" } },
    rules: {
      eqeqeq: "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "A model's text must stay text." })),
      ],
    },
  },
  { files: ["test/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
