import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Runs a command with its output shown, and ends this process if it fails. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: "inherit", ...options });
  if (status === 0) return;
  console.error(`Failed: ${[command, ...args].join(" ")}${error ? ` (${error.message})` : ""}`);
  process.exit(status ?? 1);
}

/** Through npm's own script where it is known, since Windows has no executable named npm. */
export function npm(args, options) {
  const script = process.env.npm_execpath;
  if (script?.endsWith("npm-cli.js")) run(process.execPath, [script, ...args], options);
  else run("npm", args, options);
}

/** Runs the pnpm that package.json pins, which npm fetches if need be. */
export function pnpm(args, options) {
  const { packageManager } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url)));
  npm(["exec", "--yes", `--package=${packageManager}`, "--", "pnpm", ...args], options);
}
