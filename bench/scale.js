// The whole command on retail panels of growing size, and its time to start. Usage: npm run bench:scale -- [SERIES...]

import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { COMMAND, inNewFolder, printRow, runCommand } from "./measure.js";
import { HORIZON, ROLES, retailLines } from "./retail.js";

/** The median of 21 runs of Node. */
function milliseconds(...flags) {
  const times = Array.from({ length: 21 }, () => {
    const start = performance.now();
    spawnSync(process.execPath, flags);
    return performance.now() - start;
  });
  return Math.round(times.sort((a, b) => a - b)[10]);
}

async function forecastRetail(series, cwd) {
  const [file, out] = [join(cwd, "sales.csv"), join(cwd, "out")];
  await writeFile(file, retailLines(series));
  const options = { ...ROLES, horizon: HORIZON, preset: "fast", out };
  const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
  const { seconds, bytes } = runCommand("forecast", file, ...flags);
  const { rows, leaderboard } = JSON.parse(readFileSync(join(out, "summary.json"), "utf8"));
  const scores = [({ winner }) => winner, ({ model }) => model === "seasonal-naive"]
    .map((isWanted) => leaderboard.find(isWanted))
    .map(({ model, test }) => `${model} ${test.toFixed(3)}`);
  const gigabytes = [statSync(file).size, bytes].map((size) => (size / 1e9).toFixed(2));
  printRow([series, rows, gigabytes[0], seconds.toFixed(0), gigabytes[1], scores.join(", ")]);
}

console.log(
  `foretide --help takes ${milliseconds(COMMAND, "--help")} ms, and an empty script ${milliseconds("-e", "")} ms.\n`,
);
const header = ["Series", "Rows", "File, GB", "Seconds", "Peak memory, GB", "Test MASE"];
for (const row of [header, header.map(() => "---")]) printRow(row);
for (const series of process.argv.length > 2 ? process.argv.slice(2) : [300, 3000, 30_000])
  await inNewFolder((cwd) => forecastRetail(Number(series), cwd));
