// The peers' own Python environment, which is made on first use.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const ENVIRONMENT = here(".peers");
const PYTHON = join(ENVIRONMENT, process.platform === "win32" ? "Scripts" : "bin", "python");

function install() {
  const [stamp, wanted] = [
    join(ENVIRONMENT, "installed.txt"),
    readFileSync(here("requirements.txt"), "utf8"),
  ];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  console.error("Installing the peers from PyPI. This takes a few minutes, once.");
  const shown = { stdio: ["ignore", 2, 2] };
  execFileSync("python3", ["-m", "venv", ENVIRONMENT], shown);
  execFileSync(
    PYTHON,
    ["-m", "pip", "install", "--quiet", "--requirement", here("requirements.txt")],
    shown,
  );
  writeFileSync(stamp, wanted);
}

/** Runs a script of `peers/` in `cwd`, and gives what it wrote to result.json. */
export function runPeer(script, task, cwd) {
  install();
  // A setting that pins OpenBLAS to old kernels would slow the peer.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  execFileSync(PYTHON, [here(`peers/${script}`), JSON.stringify(task)], {
    cwd,
    env,
    stdio: "pipe",
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(readFileSync(join(cwd, "result.json"), "utf8"));
}
