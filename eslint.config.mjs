import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

const TREES = "cascinfer/viz/trees/web";
const LESSONS = "cascinfer/viz/lessons/web";

// A figure's files are joined into one script, so each may use what the others declare.
function joinedScript(folder, given = []) {
  const sources = readdirSync(folder).filter((name) => name.endsWith(".js")).map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  const declared = [...sources.join("\n").matchAll(/^(async function|function|class|const|let) ([\w$]+)/gm)];
  const shared = declared.map(([, keyword, name]) => [name, keyword === "let" ? "writable" : "readonly"]);
  return {
    files: [`${folder}/*.js`],
    languageOptions: { sourceType: "script", globals: Object.fromEntries([...given.map((name) => [name, "readonly"]), ...shared]) },
    rules: { "no-redeclare": ["error", { builtinGlobals: false }], "no-unused-vars": ["error", { vars: "local" }] },
  };
}

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  joinedScript(TREES, ["vis", "VIS_OPTIONS"]),
  joinedScript(LESSONS),
  { files: [`${LESSONS}/slides.js`], languageOptions: { sourceType: "module" } },
];
