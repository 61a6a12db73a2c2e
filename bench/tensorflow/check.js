// Runs compare.js on each version of Node, with the real package that build.js made.
//
//   node bench/tensorflow/check.js [FOLDER]

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { folder, NODES, nodePath } from "./folder.js";

if (!NODES.map(nodePath).every(existsSync)) {
  console.error(`${folder} holds no build. Run bench/tensorflow/build.js first.`);
  process.exit(2);
}

for (const major of NODES) {
  const { status, stderr } = spawnSync(
    nodePath(major),
    [fileURLToPath(new URL("compare.js", import.meta.url))],
    { cwd: folder, encoding: "utf8", stdio: ["ignore", "inherit", "pipe"] },
  );
  // A start-up log or a deprecation warning is a failure too.
  if (status !== 0 || stderr !== "") {
    console.error(`Failed on Node ${major}.\n${stderr}`);
    process.exitCode = 1;
  }
}
