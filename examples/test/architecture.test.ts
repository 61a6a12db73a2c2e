// The architecture page against the source.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const list = (path, options?) => readdirSync(join(ROOT, path), options).sort();

function tableOf(folder) {
  const lines = read("docs/architecture.md").split(`| \`${folder}\` |`)[1].split("\n\n")[0];
  return [...lines.matchAll(/^\| `(.+?)` \|.*?([^|]*)\|$/gm)].map(([, name, last]) => [name, last]);
}

test("every package and crate has a row", () => {
  const names = (folder) =>
    tableOf(folder)
      .map(([name]) => name)
      .sort();
  expect(names("packages/")).toEqual(list("packages"));
  expect(names("core-native/crates/")).toEqual(list("packages/core-native/crates"));
});

test.each(tableOf("packages/"))("%s imports what its row says, from rows above", (name, said) => {
  const order = tableOf("packages/").map(([other]) => other);
  const files = list(`packages/${name}/src`, { recursive: true }).filter((file) =>
    file.endsWith(".ts"),
  );
  const source = files.map((file) => read("packages", name, "src", file)).join();
  const imported = order.filter((other) =>
    new RegExp(`(from |import\\()"@foretide/${other}["/]`).test(source),
  );
  expect(imported).toEqual(order.filter((other) => said.includes(other)));
  expect(order.slice(0, order.indexOf(name))).toEqual(expect.arrayContaining(imported));
});
