// Runs each case in a peer and in Foretide, in turn. Usage: npm run bench -- [--json] [CASE...]

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { cases as csv } from "./csv.js";
import { cases as events } from "./events.js";
import { cases as explore } from "./explore.js";
import { cases as local } from "./local.js";
import { cases as networks } from "./networks.js";
import { cases as search } from "./search.js";

const cases = { ...search, ...events, ...explore, ...networks, ...local, ...csv };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { json: { type: "boolean" } },
});
const unknown = positionals.find((name) => !Object.hasOwn(cases, name));
if (unknown) {
  console.error(`There is no case ${unknown}. Choose from ${Object.keys(cases).join(", ")}.`);
  process.exit(2);
}

if (!values.json)
  console.log(
    "| Case | Peer | Peer, s | Foretide, s | Ratio | Results |\n|---|---|---|---|---|---|",
  );
for (const name of positionals.length > 0 ? positionals : Object.keys(cases)) {
  const cwd = mkdtempSync(join(tmpdir(), "foretide-bench-"));
  const { peer, seconds, peerSeconds, note } = await cases[name](cwd).finally(() =>
    rmSync(cwd, { recursive: true }),
  );
  const ratio = peerSeconds / seconds;
  const cells = [
    name,
    peer,
    Number(peerSeconds.toPrecision(3)),
    Number(seconds.toPrecision(3)),
    ratio.toFixed(ratio < 10 ? 1 : 0),
    note,
  ];
  console.log(
    values.json ? JSON.stringify({ case: name, peer, ratio }) : `| ${cells.join(" | ")} |`,
  );
}
