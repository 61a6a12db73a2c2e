import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Where the real package is built: the first argument, or .build beside this file. */
export const folder = resolve(process.argv[2] ?? fileURLToPath(new URL(".build", import.meta.url)));

export const NODES = ["20", "24"];

export const nodePath = (major) => join(folder, `node_modules/node-${major}/bin/node`);
