// Installs the packed tarballs outside the checkout, as a user would, and runs them on two Nodes.

import assert from "node:assert/strict";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { npm, pnpm, root, run } from "./run.js";

const NODES = ["20", "24"];

const scratch = mkdtempSync(join(tmpdir(), "foretide-tarballs-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const packed = join(scratch, "packed");
const silent = { stdio: ["ignore", "ignore", "inherit"] };
pnpm(
  ["--filter=./packages/*", "--filter=./examples/plugin", "pack", "--pack-destination", packed],
  silent,
);
const tarballs = readdirSync(packed).map((name) => join(packed, name));

function project(name, packages) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "private": true, "type": "module" }');
  npm(["install", "--no-audit", "--no-fund", ...packages], { ...silent, cwd });
  return cwd;
}

function runReadme(node, name, cwd) {
  const readme = readFileSync(join(cwd, "node_modules/@foretide", name, "README.md"), "utf8");
  writeFileSync(join(cwd, "example.js"), readme.match(/```js\n(.*?)```/s)[1]);
  run(node, ["example.js"], { ...silent, cwd });
}

for (const name of ["metrics", "encoders"]) {
  const cwd = project(
    name,
    tarballs.filter((path) => path.includes(`foretide-${name}-`)),
  );
  const installed = Object.keys(JSON.parse(readFileSync(join(cwd, "package-lock.json"))).packages);
  assert.deepEqual(installed, ["", `node_modules/@foretide/${name}`]);
  runReadme(process.execPath, name, cwd);
  console.log(`@foretide/${name} installs alone, and its example runs.`);
}

const cwd = project("all", tarballs);
cpSync(join(root, "examples/data"), cwd, { recursive: true });
const read = (path) => readFileSync(join(cwd, path), "utf8");
for (const version of NODES) {
  const binary = `node-${process.platform === "darwin" && process.arch === "arm64" ? "bin-" : ""}${process.platform}-${process.arch}`;
  const node = join(
    project(`node-${version}`, [`${binary}@${version}`]),
    "node_modules",
    binary,
    "bin/node",
  );
  const foretide = (...args) =>
    run(node, ["node_modules/.bin/foretide", ...args], {
      cwd,
      stdio: ["ignore", "ignore", "inherit"],
    });
  const plugin = ["--plugin", "foretide-example-plugin"];
  const job = ["forecast", "unemployment.csv", "--horizon", "12", "--preset", "fast"];
  for (const [options, model] of [
    [[], "gbm"],
    [[...plugin, "--models", "drift", "--metric", "Shortfall"], "drift"],
  ]) {
    foretide(...job, ...options, "--out", "fit");
    foretide("predict", "fit/model.foretide", "unemployment.csv", ...plugin, "--out", "again");
    assert.equal(read("fit/forecast.csv").trim().split("\n").length, 1 + 14 * 12);
    assert.equal(read("again/forecast.csv"), read("fit/forecast.csv"));
    assert.match(read("fit/leaderboard.csv"), new RegExp(`,${model},`));
  }
  runReadme(node, "forecast", cwd);
  console.log(`The tarballs and the example plugin work on Node ${version}.`);
}
