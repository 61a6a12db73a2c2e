import { run } from "./run.js";

const command = ["forecast", "examples/data/unemployment.csv", "--horizon", "12"];
console.log(`\n$ foretide ${command.join(" ")}`);
run(process.execPath, ["packages/cli/bin/foretide.js", ...command, ...process.argv.slice(2)]);
