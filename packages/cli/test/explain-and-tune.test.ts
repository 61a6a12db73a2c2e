import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";

const BIN = fileURLToPath(new URL("../bin/foretide.js", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "foretide-explain-"));
const read = (path) => readFileSync(join(cwd, path), "utf8");
const foretide = (line) =>
  spawnSync(process.execPath, [BIN, ...line.split(" ")], { cwd, encoding: "utf8" });
afterAll(() => rmSync(cwd, { recursive: true }));

// A promotion adds 20. The last two rows of each shop are its future, with a promotion in the first.
const lines = ["shop,t,sold,promo,<b>"];
for (let row = 0; row < 4 * 42; row++) {
  const [shop, t] = [row % 4, row >> 2];
  const promo = Number(t < 40 ? (row * row * 31 + row * 17) % 23 < 8 : t === 40);
  lines.push([`s${shop}`, t, t < 40 ? 50 + shop + 20 * promo : "", promo, row % 7].join());
}
writeFileSync(join(cwd, "shops.csv"), lines.join("\n"));
const JOB = "shops.csv --horizon 2 --target sold --known promo,<b> --season 1 --windows 1";

test("explain gives a baseline, and says when there is nothing else to show", () => {
  foretide(`forecast ${JOB} --models glm --preset fast --out glm`);
  const { stdout } = foretide("explain glm/model.foretide shops.csv --without promo --json");
  expect(Math.abs(JSON.parse(stdout).baseline.total.contribution - 80)).toBeLessThan(16);
  expect(read("foretide-explanation/contributions.csv")).toMatch(
    /^shop,t,forecast,baseline,contribution\ns0,40,.*\ns0,41,.*,0\n/,
  );
  const refused = foretide("explain glm/model.foretide shops.csv --without promo=high");
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(/holds numbers/)]);

  foretide(`forecast ${JOB} --models naive --out naive`);
  const plain = foretide("explain naive/model.foretide shops.csv");
  expect(plain.stdout).toMatch(/^naive has no importances, attention or ranked features/);
  expect(plain.stderr).toMatch(/still has contributions.csv, features.csv from an earlier run/);
}, 60_000);

test("tune outlives Ctrl-C, and forecast takes its result and gets its score", async () => {
  const options = { steps: 9, maxEncoderLength: 4, batchSize: 16 };
  writeFileSync(join(cwd, "small.json"), JSON.stringify({ models: [{ name: "tft", options }] }));
  const tune = `tune ${JOB} --config small.json --ranges hiddenSize=4:8`;
  const child = spawn(process.execPath, [BIN, ...`${tune} --trials 1000`.split(" ")], { cwd });
  let said = "";
  child.stderr.on("data", (text) => {
    said += text;
    if (said.includes("Trial 2") && !child.killed) child.kill("SIGINT");
  });
  expect((await once(child, "close"))[0]).toBe(130);
  expect(said).toMatch(/Trial 1 \(defaults\): complete.*Stopped after \d+ trials, kept in/s);
  const before = read("foretide-tuning/trials.csv");
  const count = before.trim().split("\n").length + 1;

  const { best, defaults, trials } = JSON.parse(
    foretide(`${tune} --trials ${count} --json`).stdout,
  );
  expect(read("foretide-tuning/trials.csv").startsWith(before)).toBe(true);
  expect([trials, defaults.options]).toEqual([count, {}]);
  expect(best.score).toBeLessThanOrEqual(defaults.score);

  const { leaderboard } = JSON.parse(
    foretide("forecast shops.csv --config foretide-tuning/tuned.json --json").stdout,
  );
  expect(leaderboard.find(({ model }) => model === "tft").validation).toBe(best.score);

  foretide("explain foretide-out/model.foretide shops.csv --without <b>=3 --out net");
  expect(readdirSync(join(cwd, "net"))).toHaveLength(7);
  for (const page of [read("foretide-out/report.html"), read("net/explanation.html")]) {
    expect(page).toMatch(/What the model looked at.*&#60;b&#62;.*Chart of attention/s);
    expect(page).not.toContain("<b>");
  }
}, 120_000);
