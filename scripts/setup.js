// Installs and builds the workspace. Both steps are quick when nothing has changed.

import { spawnSync } from "node:child_process";
import { pnpm } from "./run.js";

if (spawnSync("cargo", ["--version"]).status !== 0) {
  console.error("Building Foretide needs Rust 1.89 or later, and cargo is not on the PATH.");
  process.exit(1);
}
// Standard output is left to the command that asked for the set-up.
const quiet = { stdio: ["ignore", 2, 2], env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1" } };
pnpm(
  [
    "install",
    "--frozen-lockfile",
    "--prod=false",
    "--config.confirmModulesPurge=false",
    "--loglevel=warn",
  ],
  quiet,
);
console.error("Building. The first time, compiling the Rust core takes a few minutes.");
pnpm(["--silent", "run", "build"], quiet);
