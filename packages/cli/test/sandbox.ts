import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const BIN = fileURLToPath(new URL("../bin/foretide.js", import.meta.url));
export const MODELS = JSON.stringify(new URL("../../models/dist/index.js", import.meta.url).href);

/** A folder in which commands run, and from which none outlives the tests. */
export function sandbox() {
  const cwd = mkdtempSync(join(tmpdir(), "foretide-cli-"));
  const children = [];
  afterAll(() => {
    for (const child of children) child.kill("SIGKILL");
    rmSync(cwd, { recursive: true, force: true, maxRetries: 5 });
  });

  function start(program, args, env = {}) {
    const child = spawn(program, args, {
      cwd,
      env: { ...process.env, XDG_CACHE_HOME: join(cwd, "cache"), ...env },
    });
    children.push(child);
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => {
        output += text;
      });
    const ended = once(child, "close").then(([status]) => ({ status, output }));
    const says = (pattern) =>
      new Promise((resolve, reject) => {
        const look = () => pattern.test(output) && resolve();
        for (const stream of [child.stdout, child.stderr]) stream.on("data", look);
        look();
        ended.then(() => reject(new Error(`It ended without saying ${pattern}:\n${output}`)));
      });
    return { child, ended, says, output: () => output };
  }
  const launch = (line, env = {}) => start(process.execPath, [BIN, ...line.split(" ")], env);
  return {
    cwd,
    start,
    launch,
    foretide: (line, env = {}) => launch(line, env).ended,
    read: (path, encoding = "utf8") => readFileSync(join(cwd, path), encoding),
    write: (path, text) => writeFileSync(join(cwd, path), text),
  };
}

/** A CSV file of quarterly-looking series. */
export function seriesFile(series, level = 10, header = "id,t,y") {
  const rows = Array.from({ length: series * 24 }, (_, at) => {
    const [id, t] = [Math.floor(at / 24), at % 24];
    return `s${id},${t},${(level + (id % 7) + (t % 4) + Math.sin(at * at)).toFixed(2)}`;
  });
  return `${header}\n${rows.join("\n")}\n`;
}
