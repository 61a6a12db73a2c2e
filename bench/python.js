// The peers' own Python environments, each made on first use.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Gives the environment's Python. Peers whose pins clash have a `requirements-NAME.txt` of their own. */
function install(name) {
  const suffix = name ? `-${name}` : "";
  const [folder, pins] = [here(`.peers${suffix}`), here(`requirements${suffix}.txt`)];
  const python = join(folder, process.platform === "win32" ? "Scripts" : "bin", "python");
  const [stamp, wanted] = [join(folder, "installed.txt"), readFileSync(pins, "utf8")];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return python;
  console.error("Installing the peers from PyPI. This takes a few minutes, once.");
  const shown = { stdio: ["ignore", 2, 2] };
  execFileSync("python3", ["-m", "venv", folder], shown);
  execFileSync(python, ["-m", "pip", "install", "--quiet", "--requirement", pins], shown);
  writeFileSync(stamp, wanted);
  return python;
}

/** Runs a script of `peers/` in `cwd`, and gives what it wrote to result.json. */
export function runPeer(script, task, cwd, environment = undefined) {
  const python = install(environment);
  // A setting that pins OpenBLAS to old kernels would slow the peer.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  execFileSync(python, [here(`peers/${script}`), JSON.stringify(task)], {
    cwd,
    env,
    stdio: "pipe",
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(readFileSync(join(cwd, "result.json"), "utf8"));
}
