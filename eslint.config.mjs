import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    files: ["**/*.js", "**/*.mjs"],
    languageOptions: { sourceType: "script" },
    rules: {
      // The scripts of one page share their top-level names, which tsc checks across files.
      "no-undef": "off",
      "no-unused-vars": ["error", { vars: "local" }],
      eqeqeq: "error",
      "no-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Names from users must stay text.",
        })),
      ],
    },
  },
  {
    files: ["framework/web/page/*.js", "**/*.mjs"],
    languageOptions: { sourceType: "module" },
    rules: { "no-unused-vars": "error" },
  },
];
