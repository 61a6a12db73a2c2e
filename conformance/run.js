import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { difference } from "./compare.js";

const SOURCES = new URL("sources/", import.meta.url);

/** The adapter of a source is sources/<package>.js, and exports `run(case)`. */
async function adapterFor(source) {
  const file = readdirSync(SOURCES).find((name) => name === `${source}.js`);
  if (file) return import(new URL(file, SOURCES));
  return {
    run() {
      throw new Error(`there is no adapter for the source "${source}"`);
    },
  };
}

function readCases(path) {
  // npm runs scripts in the project's root, and says in INIT_CWD where it was called.
  const { source, cases } = JSON.parse(
    readFileSync(resolve(process.env.INIT_CWD ?? ".", path), "utf8"),
  );
  if (!Array.isArray(cases) || cases.length === 0) throw new Error("it lists no cases");
  return { source: source?.package, cases };
}

async function problemWith(testCase, adapter) {
  try {
    if (!("expected" in testCase)) return "it has no expected result";
    return difference(await adapter.run({ args: {}, ...testCase }), testCase.expected);
  } catch (error) {
    return `it cannot run: ${error.message}`;
  }
}

const paths = process.argv.slice(2);
if (paths.length === 0) {
  console.error("Usage: node conformance/run.js FILE...");
  process.exit(2);
}

let passed = 0;
let failed = 0;
function fail(name, problem) {
  failed++;
  console.log(`FAIL ${name}: ${problem}`);
}

for (const path of paths) {
  try {
    const { source, cases } = readCases(path);
    const adapter = await adapterFor(source);
    for (const testCase of cases) {
      const problem = await problemWith(testCase, adapter);
      if (problem) fail(testCase?.name, problem);
      else passed++;
    }
  } catch (error) {
    fail(path, error.message);
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
