import { dirname, resolve } from "node:path";
import { ForetideError } from "@foretide/preprocess";
import { readBytes } from "@foretide/preprocess/internal";
import { fromConfig } from "./flags.js";

const PATH_KEYS = ["static", "future", "out"];

/** Reads options from a JSON file. Paths in it are relative to the file. */
export async function readConfig(path: string): Promise<Record<string, unknown>> {
  const refuse = (problem: string): ForetideError =>
    new ForetideError("BAD_OPTION", `${path}: ${problem}`);
  const text = new TextDecoder().decode(await readBytes(path));
  let config: Record<string, unknown>;
  try {
    config = JSON.parse(text);
  } catch (error) {
    throw refuse(`the JSON is not valid (${(error as Error).message}). Mend it there.`);
  }
  if (typeof config !== "object" || config === null || Array.isArray(config)) {
    throw refuse('the options must be one object, such as { "horizon": 6 }.');
  }
  for (const key of PATH_KEYS.filter((name) => name in config)) {
    const value = config[key];
    if (typeof value !== "string") throw refuse(`${key} must be a path.`);
    config[key] = resolve(dirname(path), value);
  }
  if ("plugin" in config || "plugins" in config) {
    throw refuse("a configuration file cannot load code. Name the plugin with --plugin.");
  }
  const read = ([key, value]: [string, unknown]): [string, unknown] => {
    try {
      return [key, fromConfig(key, value)];
    } catch (error) {
      throw refuse(`${key} is not valid. ${(error as Error).message}`);
    }
  };
  return Object.fromEntries(Object.entries(config).map(read));
}
