// Nothing is lost when the command is killed, interrupted or out of disk.

import { existsSync, readdirSync, rmSync, truncateSync, watch } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { loadModel } from "@foretide/forecast";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { BIN, MODELS, sandbox, seriesFile } from "./sandbox.js";

const { cwd, start, launch, foretide, read, write } = sandbox();
const list = (folder) => readdirSync(join(cwd, folder)).sort();
const job = (file, out) =>
  `forecast ${file} --horizon 2 --season 4 --models seasonal-naive --windows 1 --out ${out}`;
/** The others hold times. */
const REPEATABLE = ["forecast.csv", "backtest.csv", "features.csv", "model.foretide"];
let duration = 0;

beforeAll(async () => {
  for (const [name, level] of [
    ["a", 10],
    ["b", 50],
  ]) {
    write(`${name}.csv`, seriesFile(3, level));
    const begun = performance.now();
    expect((await foretide(job(`${name}.csv`, name))).status).toBe(0);
    duration = performance.now() - begun;
  }
});

test("fifty kills leave every output whole, and the model readable", {
  timeout: 600_000,
}, async () => {
  await foretide(job("a.csv", "out"));
  const shares = fc
    .sample(fc.nat(1000), { seed: 1, numRuns: 50, unbiased: true })
    .map((n) => n / 1000);
  let midWrite = 0;
  for (const [at, share] of shares.entries()) {
    const { child, ended } = launch(job(at % 4 < 2 ? "b.csv" : "a.csv", "out"));
    // Writing is brief, so every other kill is aimed at it.
    const watcher = watch(
      join(cwd, "out"),
      () => at % 2 && setTimeout(() => child.kill("SIGKILL"), 15 * share),
    );
    if (at % 2 === 0) await sleep(share * duration).then(() => child.kill("SIGKILL"));
    await ended;
    watcher.close();
    expect(list("out").filter((name) => !name.startsWith("."))).toEqual(list("a"));
    if (list("out").length > list("a").length) midWrite++;
    for (const name of REPEATABLE)
      expect([read(`a/${name}`, "hex"), read(`b/${name}`, "hex")]).toContain(
        read(`out/${name}`, "hex"),
      );
    expect(JSON.parse(read("out/summary.json")).winner).toBe("seasonal-naive");
    expect(read("out/leaderboard.csv").split("\n").length).toBe(
      read("a/leaderboard.csv").split("\n").length,
    );
    expect(read("out/report.html")).toMatch(/<\/html>\s*$/);
    expect((await loadModel(join(cwd, "out/model.foretide"))).horizon).toBe(2);
  }
  expect(midWrite).toBeGreaterThan(0);
  await foretide(job("a.csv", "out"));
  expect(list("out")).toEqual(list("a"));
});

test.skipIf(process.platform === "win32")(
  "a disk with no room for one file leaves all the earlier ones",
  async () => {
    const before = list("a").map((name) => read(`a/${name}`, "hex"));
    // The limit, of 8 blocks, lets the tables through but not the report.
    const limited = [
      "-c",
      'ulimit -f 8 && exec "$@"',
      "sh",
      process.execPath,
      BIN,
      ...job("b.csv", "a").split(" "),
    ];
    const { status, output } = await start("sh", limited).ended;
    expect([status, output]).toEqual([2, expect.stringContaining("Cannot write a/report.html")]);
    expect(list("a").map((name) => read(`a/${name}`, "hex"))).toEqual(before);
  },
);

test("Ctrl-C stops a model that ignores it", async () => {
  write(
    "deaf.mjs",
    `import { defineModel } from ${MODELS};
    const fit = () => new Promise(() => { console.error("fitting"); for (;;); });
    export default { models: [defineModel({ name: "deaf", fit })()] };`,
  );
  const { child, ended, says } = launch(
    "forecast a.csv --horizon 2 --plugin deaf.mjs --models deaf --out stopped",
  );
  await says(/fitting/);
  child.kill("SIGINT");
  expect(await ended).toEqual({ status: 130, output: expect.stringContaining("--resume") });
  expect(existsSync(join(cwd, "stopped"))).toBe(false);
});

describe.each([
  ["the automatic search", "--season 4 --windows 2"],
  ["the workflow", "--history 4"],
])("--resume in %s", (name, flags) => {
  const out = name.replaceAll(" ", "-");
  const line = (folder, file = "a.csv") =>
    `forecast ${file} --horizon 1 --threads 1 --plugin counted.mjs --models counted ${flags} --out ${folder}`;
  const fitsIn = ({ output }) => output.match(/^fit$/gm).length;
  const killedAtThird = (file = "a.csv") => foretide(line(out, file), { DIE_AT: "3" });
  let whole = 0;

  beforeAll(async () => {
    write(
      "counted.mjs",
      `import { defineLearner } from ${MODELS};
      let fits = 0;
      export default { models: [defineLearner({
        name: "counted",
        fit({ target }) {
          if (++fits === Number(process.env.DIE_AT)) process.kill(process.pid, "SIGKILL");
          console.error("fit");
          return target.reduce((a, b) => a + b) / target.length;
        },
        predict: (mean, [column]) => column.map(() => mean),
      })()] };`,
    );
    whole = fitsIn(await foretide(line(`${out}-whole`)));
  });

  test("skips the finished fits, and ends as an unbroken run does", async () => {
    await killedAtThird();
    const resumed = await foretide(`${line(out)} --resume`);
    expect(fitsIn(resumed)).toBe(whole - 2);
    expect(resumed.output).toMatch(/Resumed: \d+ fits/);
    for (const file of REPEATABLE)
      expect(read(`${out}/${file}`, "hex")).toBe(read(`${out}-whole/${file}`, "hex"));
  });

  test("reuses nothing from other data", async () => {
    await killedAtThird("b.csv");
    const resumed = await foretide(`${line(out)} --resume`);
    expect([fitsIn(resumed), resumed.output]).toEqual([
      whole,
      expect.stringContaining("nothing to resume"),
    ]);
  });

  test("does again what a kill cut short, and leaves nothing once it is done", async () => {
    rmSync(join(cwd, "cache"), { recursive: true, force: true });
    await killedAtThird();
    const [folder] = list("cache/foretide/searches");
    for (const file of list(`cache/foretide/searches/${folder}`))
      truncateSync(join(cwd, "cache/foretide/searches", folder, file), 100);
    expect(fitsIn(await foretide(`${line(out)} --resume`))).toBe(whole);
    expect(list("cache/foretide/searches")).toEqual([]);
  });
});

test("events reads a table from standard input", async () => {
  write(
    "events.json",
    JSON.stringify({ dt: 10, tables: [{ name: "v", file: "-", id: "id", time: "t" }] }),
  );
  const { child, ended } = launch("events events.json --out windows");
  child.stdin.end("id,t,x\nA,2,60\nA,9,80\n");
  expect((await ended).status).toBe(0);
  expect(read("windows/windows.csv")).toContain("A,0,70,60,80,2");
});

test("columns and ids named like members of an object are ordinary", async () => {
  const named = (text) =>
    text
      .replace(/^id,t,/, "__proto__,constructor,")
      .replace(/^s0,/gm, "__proto__,")
      .replace(/^s1,/gm, "toString,");
  write("odd.csv", named(read("a.csv")).replace(",y\n", ",hasOwnProperty\n"));
  const options = "--horizon 2 --season 4 --preset fast --windows 1";
  const roles = "--id __proto__ --time constructor --target hasOwnProperty";
  for (const line of [
    `forecast a.csv ${options} --out plain`,
    `forecast odd.csv ${options} ${roles} --out odd`,
    "predict odd/model.foretide odd.csv --out again",
    "explain odd/model.foretide odd.csv --out why",
    `eda odd.csv ${roles} --out eda`,
  ])
    expect(await foretide(line)).toMatchObject({ status: 0 });
  const keys = (text) =>
    text
      .split("\n")
      .map((row) => row.split(",").slice(0, 2).join())
      .sort();
  expect(keys(read("odd/forecast.csv"))).toEqual(keys(named(read("plain/forecast.csv"))));
  expect(read("again/forecast.csv")).toBe(read("odd/forecast.csv"));
});
