import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";

const BIN = fileURLToPath(new URL("../bin/foretide.js", import.meta.url));
const root = mkdtempSync(join(tmpdir(), "foretide-doctor-"));
afterAll(() => rmSync(root, { recursive: true }));

/** A project folder; with `source`, it has a tfjs-node-gpu that consists of that. */
function project(source?: string): string {
  const cwd = mkdtempSync(join(root, "project-"));
  if (source === undefined) return cwd;
  const folder = join(cwd, "node_modules/@tensorflow/tfjs-node-gpu");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "version": "4.22.0" }');
  writeFileSync(join(folder, "index.js"), source);
  return cwd;
}

const node = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, args, { cwd, encoding: "utf8" });

test("doctor describes the machine, and says how to get the missing backend", () => {
  const { status, stdout, stderr } = node(project(), BIN, "doctor");
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toContain(`Node          ${process.versions.node}\n`);
  expect(stdout).toMatch(/^Rust core +loads, SIMD level \w+/m);
  expect(stdout).toMatch(/^ {2}native +loads, on the CPU$/m);
  expect(stdout).toMatch(/^ {2}tensorflow +cannot load: .* not installed.*npm install/m);
  expect(stdout).toMatch(/^In use +native/m);
});

test("doctor --json reports a GPU that the project's own package finds", () => {
  const cwd = project(
    'exports.backend = () => ({ isUsingGpuDevice: true, binding: { TF_Version: "2.9.1" } });',
  );
  expect(JSON.parse(node(cwd, BIN, "doctor", "--json").stdout)).toMatchObject({
    node: process.versions.node,
    platform: `${process.platform}-${process.arch}`,
    threads: availableParallelism(),
    auto: "tensorflow",
    backends: [
      { name: "native", loads: true, gpu: false },
      { name: "tensorflow", loads: true, gpu: true, versions: { libtensorflow: "2.9.1" } },
    ],
  });
});

test("a broken tfjs-node-gpu is reported, and a job without networks loads no TensorFlow.js", () => {
  const cwd = project('throw new Error("invalid ELF header");');
  const doctor = node(cwd, BIN, "doctor");
  expect(doctor.status).toBe(0);
  expect(doctor.stdout).toContain("invalid ELF header");

  const rows = Array.from({ length: 60 }, (_, t) => `${t},${10 + (t % 4)}`);
  writeFileSync(join(cwd, "sales.csv"), ["step,units", ...rows].join("\n"));
  writeFileSync(
    join(cwd, "watch.cjs"),
    'process.on("exit", () => console.log("tfjs loaded:", "_tfengine" in globalThis));',
  );
  const watched = (line: string) => node(cwd, "--require=./watch.cjs", BIN, ...line.split(" "));
  const job = watched("forecast sales.csv --time step --target units --horizon 2 --preset fast");
  expect(job.status).toBe(0);
  expect(job.stdout).toContain("tfjs loaded: false");
  expect(watched("doctor").stdout).toContain("tfjs loaded: true");
});
