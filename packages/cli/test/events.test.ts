import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";

const BIN = fileURLToPath(new URL("../bin/foretide.js", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "foretide-events-"));
mkdirSync(join(cwd, "data"));
afterAll(() => rmSync(cwd, { recursive: true }));

const read = (path) => readFileSync(join(cwd, path), "utf8");
const foretide = (line) =>
  spawnSync(process.execPath, [BIN, ...line.split(" ")], { cwd, encoding: "utf8" });

/** The data and its configuration lie in another folder than the command runs in. */
function events(rows, config, flags, table = {}) {
  const tables = [{ name: "vitals", file: "vitals.csv", id: "stay", time: "minute", ...table }];
  writeFileSync(join(cwd, "data/vitals.csv"), rows.join("\n"));
  writeFileSync(join(cwd, "data/config.json"), JSON.stringify({ dt: 10, tables, ...config }));
  return foretide(`events data/config.json ${flags}`);
}

test("with no labels it writes the windows alone", () => {
  const rows = ["stay,minute,HR", "A,2,60", "A,9,80", "A,10,90", "A,35,70"];
  expect(events(rows, {}, "--out plain", { columns: { HR: "real" } }).status).toBe(0);
  expect(readdirSync(join(cwd, "plain"))).toEqual(["windows.csv"]);
  expect(read("plain/windows.csv")).toBe(
    "id,start,vitals/avg_HR,vitals/min_HR,vitals/max_HR,vitals/count\n" +
      "A,0,70,60,80,2\nA,10,90,90,90,1\nA,20,,,,0\nA,30,70,70,70,1\n",
  );
});

test("with labels it trains, and the saved model predicts for other entities", () => {
  const stay = (id, s) => [0, 1, 2, 3].map((t) => `${id},${10 * t},${60 + s + 5 * (t % 2)}`);
  const rows = ["stay,minute,HR", ...Array.from({ length: 30 }, (_, s) => stay(`0${s}`, s)).flat()];
  const config = {
    labels: ["vitals/avg_HR"],
    offsets: [1, 2],
    maxEpochs: 3,
    plots: { ids: ["07"] },
  };
  const trained = events(rows, config, "--out trained --json");
  expect(JSON.parse(trained.stdout)).toEqual(JSON.parse(read("trained/summary.json")));
  expect(read("trained/report.html")).toContain("<bdi>07</bdi>");
  const predicted = (folder, id) =>
    read(`${folder}/predictions.csv`)
      .split("\n")
      .filter((line) => line.startsWith(`${id},`))
      .map((line) => Number(line.split(",")[6]));

  const again = events(
    [rows[0], ...stay("twin", 7)],
    config,
    "--model trained/model.foretide --out new",
  );
  expect([again.status, existsSync(join(cwd, "new/model.foretide"))]).toEqual([0, false]);
  expect(predicted("new", "twin")).toHaveLength(8);
  expect(predicted("new", "twin")).toEqual(
    predicted("trained", "07").map((own) => expect.closeTo(own, 3)),
  );

  expect(foretide("predict trained/model.foretide data/vitals.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("foretide events CONFIG.json --model"),
  });
});

test.each([
  [["A,1", "A,2", "A,soon"], {}, /vitals\.csv, line 4, column "minute"/],
  [["A,0", "A,1e12"], {}, /100,000,000,001 windows/],
  [["A,1"], { lables: [] }, /no option "lables"/],
  [["A,1"], { labels: ["vitals/count"] }, /offsets is required/],
  [["A,1"], { dt: undefined }, /config\.json: dt is required/],
])("refuses %j with %j, and writes nothing", (rows, config, expected) => {
  const { status, stderr } = events(["stay,minute", ...rows], config, "--out refused");
  expect([status, existsSync(join(cwd, "refused"))]).toEqual([2, false]);
  expect(stderr).toMatch(expected);
});
