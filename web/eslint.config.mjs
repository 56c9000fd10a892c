// For every script of the project. scripts/lint runs it from the top folder, with NODE_PATH set to the page's packages.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const javascript = require("@eslint/js");
const typescript = require("typescript-eslint");
const { browser, node } = require("globals");

export default typescript.config(
  javascript.configs.recommended,
  { files: ["web/*.mjs"], languageOptions: { globals: node } },
  { files: ["report/page/*.js"], languageOptions: { sourceType: "script", globals: { ...browser, Plotly: "readonly" } } },
  { files: ["{tests,benchmarks}/**/*.js"], languageOptions: { sourceType: "commonjs", globals: { ...node, ...browser } } },
  {
    files: ["web/page/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: "web/tsconfig.json" } },
  },
);
