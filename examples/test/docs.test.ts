import { execFileSync, execSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { writeStandIns } from "./stand-ins.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const COMMAND = `"${process.execPath}" "${join(ROOT, "packages/cli/bin/foretide.js")}"`;
const BLOCK = /^```(\w+) ?(.*)\n([\s\S]*?)^```\n(?:\n```text\n([\s\S]*?)^```)?/gm;

const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
  ...readdirSync(join(ROOT, "packages")).map((name) => `packages/${name}/README.md`),
];

const anchorsOf = (file) =>
  [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(pages)("%s runs as written, and its links lead somewhere", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");
  // Inside this package, so that the examples find its dependencies.
  const cwd = join(ROOT, "examples/.scratch", page.replaceAll("/", "-"));
  rmSync(cwd, { recursive: true, force: true });
  cpSync(join(ROOT, "examples/data"), cwd, { recursive: true });
  writeStandIns(cwd);
  const options = {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
    env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined },
  };
  for (const [, language, name, code, expected] of text.matchAll(BLOCK)) {
    let output = "";
    if (language === "js") {
      writeFileSync(join(cwd, "example.js"), code);
      output = execFileSync(process.execPath, ["example.js"], options);
    } else if (language === "sh" && name === "") {
      for (const [, rest] of code.replaceAll("\\\n", "").matchAll(/^foretide (.*?)(?: +#.*)?$/gm))
        output += execSync(`${COMMAND} ${rest}`, options);
    } else if (["csv", "json"].includes(language) && name !== "") {
      writeFileSync(join(cwd, name), code);
    }
    if (expected !== undefined) expect(output).toBe(expected);
  }
  for (const [, link, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
    const file = link ? join(ROOT, page, "..", link) : join(ROOT, page);
    expect(existsSync(file), link).toBe(true);
    if (anchor) expect(anchorsOf(file), link).toContain(anchor);
  }
  rmSync(cwd, { recursive: true });
});
