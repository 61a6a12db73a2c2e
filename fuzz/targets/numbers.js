// One cell, read alone and in a file.

import assert from "node:assert/strict";
import { native } from "../../packages/core-native/dist/index.js";
import { readTable } from "../../packages/preprocess/dist/index.js";
import { chosenBy } from "../mutate.js";

export const seeds = [
  "1,234.5",
  "1.234,5 €",
  "($1,200)",
  "12.5%",
  "1,23,456",
  "1'234",
  "－１２．５",
  "1,5E+03",
  "12-",
  "n/a",
  "007",
  "-0.25",
  "123456789012345.6",
];
export const words = [
  ",",
  ".",
  "-",
  "−",
  "+",
  "(",
  ")",
  "%",
  "$",
  "€",
  "e",
  "E-",
  "'",
  "000",
  "１",
  "inf",
];

const PLAIN = /^-?(0|[1-9]\d{0,14})(\.\d+)?(e[+-]\d+)?$/;
/** A file of this many bytes goes to the reader's threads, which have a parser of their own. */
const SIZES = [...Array(200).fill(1), 600_000];
const digitsOf = (text) => text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");

export async function run(input) {
  const cell = String(input);
  const [point, comma] = [false, true].map((mark) => native.parseNumbers([cell], mark)[0]);
  const digits = digitsOf(cell.normalize("NFKC"));
  for (const value of [point, comma]) {
    // Whatever the marks and signs are taken to mean, the digits must be those that were typed.
    if (Math.abs(value) > 1e-300 && Math.abs(value) < 1e300 && digits.length <= 15)
      assert.equal(digitsOf(value.toExponential()), digits);
  }
  if (!PLAIN.test(cell))
    return `${point === null} ${comma === null} ${cell.replace(/\d+/g, "").slice(0, 3)}`;
  assert.equal(point, Number(cell));
  const line = `1,${cell}\n`;
  const file = `t,y\n${line.repeat(Math.ceil(chosenBy(input, SIZES) / line.length))}`;
  const { values } = (await readTable(Buffer.from(file), { threads: 1 })).column("y");
  assert.equal(values.at(-1), Number(cell));
  return `plain ${cell.length}`;
}
