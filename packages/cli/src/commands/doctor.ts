import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { BackendDescription, BackendsDescription } from "@foretide/models/deep";
import { print, printJson } from "../print.js";

function describeMachine() {
  const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };
  return {
    foretide: version,
    node: process.versions.node,
    platform: `${process.platform}-${process.arch}`,
    threads: availableParallelism(),
  };
}

const line = (label: string, text: string | number): string => `${label.padEnd(14)}${text}`;

function formatBackend({ name, problem, gpu, versions }: BackendDescription): string[] {
  const listed = Object.entries(versions).map((entry) => entry.join(" "));
  return [
    line(`  ${name}`, problem ? `cannot load: ${problem}` : `loads, on the ${gpu ? "GPU" : "CPU"}`),
    ...(listed.length > 0 ? [line("", listed.join(", "))] : []),
  ];
}

function formatBackends({ simd, auto, backends }: BackendsDescription): string[] {
  return [
    line("Rust core", `loads, SIMD level ${simd}`),
    "",
    "Backends for networks",
    ...backends.flatMap(formatBackend),
    "",
    line("In use", `${auto}, unless --backend says otherwise`),
  ];
}

export async function run({ json }: { readonly json?: boolean }): Promise<void> {
  const machine = describeMachine();
  // First, so that it is on screen even if the Rust core fails to load.
  if (!json) {
    print(
      line("Foretide", machine.foretide),
      line("Node", machine.node),
      line("Platform", machine.platform),
      line("Threads", machine.threads),
    );
  }
  const found = await (await import("@foretide/models/deep")).describeBackends();
  if (json) printJson({ ...machine, ...found });
  else print(...formatBackends(found));
}
