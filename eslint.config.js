import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["artifacts/", "**/vendor/"] },
  js.configs.recommended,
  { files: ["src/**/Page/*.js"], languageOptions: { globals: { ...globals.browser, L: "readonly" } } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
  { files: ["tests/browser/*.mjs", "bench/*.mjs"], languageOptions: { globals: globals.browser } },
  {
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      // Users' text must stay text.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "outerHTML" },
        { property: "insertAdjacentHTML" },
      ],
    },
  },
];
