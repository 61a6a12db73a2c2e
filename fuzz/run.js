// Feeds a parser mutated input. Usage: npm run fuzz -- TARGET SECONDS [SEED], or TARGET FILE to
// repeat one input. The work runs in a child process, so that a crash or a hang is seen too.

import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { attempt, fuzz, loadTarget, TARGETS } from "./fuzz.js";

/** Long, since a busy machine can starve a run. */
const HANG_SECONDS = 120;
const [name, amount = "60", seed = "1", inputFile] = process.argv.slice(2);

/** Keeps the current input in a file, and prints the count of inputs about once a second. */
async function work() {
  const target = await loadTarget(name);
  const [file, end] = [fs.openSync(inputFile, "w"), Date.now() + 1000 * Number(amount)];
  let reported = 0;
  const report = (count) => fs.writeSync(1, `${count}\n`);
  const { executions } = await fuzz(target, Number(seed), (input, count) => {
    fs.writeSync(file, input, 0, input.length, 0);
    fs.ftruncateSync(file, input.length);
    if (Date.now() - reported > 1000) {
      reported = Date.now();
      report(count);
    }
    return Date.now() < end;
  });
  report(executions);
}

async function watch() {
  const folder = fs.mkdtempSync(join(tmpdir(), "foretide-fuzz-"));
  const input = join(folder, "input");
  const child = spawn(process.execPath, [process.argv[1], name, amount, seed, input], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  // Ticks are counted rather than time, so that a suspended run is no hang.
  let [executions, silence] = [0, -HANG_SECONDS];
  const timer = setInterval(() => ++silence > HANG_SECONDS && child.kill("SIGKILL"), 1000);
  child.stdout.on("data", (lines) => {
    [executions, silence] = [Number(String(lines).trim().split("\n").at(-1)), 0];
  });
  const [status, signal] = await once(child, "close");
  clearInterval(timer);
  if (status === 0) {
    fs.rmSync(folder, { recursive: true });
    return console.log(`${name}: ${executions} inputs in ${amount} s, seed ${seed}, no fault.`);
  }
  const fault = silence > HANG_SECONDS ? "a hang" : signal ? `a crash (${signal})` : "a fault";
  console.error(`${name}: ${fault}. Repeat it with: npm run fuzz -- ${name} ${input}`);
  process.exitCode = 1;
}

if (!TARGETS.includes(name) || !(Number(amount) > 0 || fs.existsSync(amount))) {
  console.error(`Usage: npm run fuzz -- TARGET SECONDS [SEED]. Targets: ${TARGETS.join(", ")}.`);
  process.exitCode = 2;
} else if (inputFile) await work();
else if (Number(amount) > 0) await watch();
else console.log(await attempt(await loadTarget(name), fs.readFileSync(amount)));
