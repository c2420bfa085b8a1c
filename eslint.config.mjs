import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

const TREES = "cascinfer/viz/trees/web";
const LESSONS = "cascinfer/viz/lessons/web";

// These are older than the linter. Every other file is checked.
const UNCHECKED = {
  "cascinfer/ui/shared/assets": "address bridge frame",
  [LESSONS]: "drawing slides",
  [TREES]: "axis camera dom folding gestures glyphs inspector labels legend main model panel picture playback",
};

// A figure's files are joined into one script, so each may use what the others declare.
function joinedScript(folder, given = []) {
  const sources = readdirSync(folder).filter((name) => name.endsWith(".js")).map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  const declared = [...sources.join("\n").matchAll(/^(?:async function|function|class|const|let) ([\w$]+)/gm)].map((match) => match[1]);
  return {
    files: [`${folder}/*.js`],
    languageOptions: { sourceType: "script", globals: Object.fromEntries([...given, ...declared].map((name) => [name, "readonly"])) },
    rules: { "no-redeclare": ["error", { builtinGlobals: false }], "no-unused-vars": ["error", { vars: "local" }] },
  };
}

export default [
  { ignores: Object.entries(UNCHECKED).flatMap(([folder, names]) => names.split(" ").map((name) => `${folder}/${name}.js`)) },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  joinedScript(TREES, ["vis", "VIS_OPTIONS"]),
  joinedScript(LESSONS),
];
