// `npm install git+URL` packs only the repository's root. This gives the root a self-contained
// copy of the command, in standalone/. Installs by pnpm are for development, and need none.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { pnpm, root } from "./run.js";

const standalone = join(root, "standalone");

// npm runs this twice: after installing the clone, and again before packing it.
if (process.env.npm_config_user_agent?.startsWith("npm/") && !existsSync(standalone)) {
  // A global install would pass its flags on to the installs below.
  for (const name of ["global", "location", "prefix"]) delete process.env[`npm_config_${name}`];
  await import("./setup.js");
  pnpm([
    "--filter=@foretide/cli",
    "deploy",
    "--config.inject-workspace-packages=true",
    // npm cannot pack hard links.
    "--config.package-import-method=copy",
    "--prod",
    "--config.node-linker=hoisted",
    standalone,
  ]);
}
