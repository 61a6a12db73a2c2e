const EXTREMES = [
  "0",
  "-1",
  "00",
  "13",
  "31",
  "60",
  "9999",
  "2147483648",
  "9223372036854775807",
  "1e308",
  "1e-320",
];
const ODD_TEXT = [
  "é",
  "İ",
  "日",
  "😀",
  "\u00a0",
  "\ufeff",
  "\0",
  "\r",
  "\n",
  "\t",
  " ",
  "__proto__",
];
const COMMON = [...EXTREMES, ...ODD_TEXT].map((word) => Buffer.from(word));
const MOST_BYTES = 1 << 17;

/** Gives a repeatable `below(n)`, a whole number from 0 to before n. */
export function randomFrom(seed) {
  let state = (Math.abs(Math.trunc(seed)) % 2_147_483_646) + 1;
  return (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return Math.floor((state / 2_147_483_647) * limit);
  };
}

/** One of `choices`, decided by the input alone, so that a saved input repeats its run. */
export function chosenBy(input, choices) {
  return choices[input.reduce((hash, byte) => (hash * 31 + byte) % 65_521, 0) % choices.length];
}

function mutateOnce(input, others, words, below) {
  const pick = (items) => items[below(items.length)];
  const start = below(input.length + 1);
  const end = Math.min(start + 1 + below(below(4) ? 4 : 64), input.length);
  const put = (part, to = end) =>
    Buffer.concat([input.subarray(0, start), part, input.subarray(to)]);
  const slice = (from) => from.subarray(below(from.length)).subarray(0, 1 + below(40));
  const everywhere = () => {
    const [text, word] = [input.toString("latin1"), pick(words).toString("latin1")];
    return Buffer.from(text.split(text.slice(start, end) || word).join(word), "latin1");
  };
  return pick([
    () => put(Buffer.of(below(256)), start + 1),
    () => put(Buffer.of(input[start] ^ (1 << below(8))), start + 1),
    () => put(Buffer.from(String(below(10))), start + 1),
    () => put(Buffer.alloc(0)),
    () => put(pick(words), start),
    () => put(pick(words)),
    () => put(pick(COMMON), below(2) ? start : end),
    () => put(slice(pick(others)), start),
    () => put(Buffer.concat(Array(below(20) ? 2 : 5000).fill(input.subarray(start, end)))),
    () => input.subarray(0, start),
    everywhere,
  ])().subarray(0, MOST_BYTES);
}

export function mutate(input, others, words, below) {
  let mutated = input;
  for (let left = 1 + below(below(2) ? 2 : 6); left > 0; left--)
    mutated = mutateOnce(mutated, others, words, below);
  return mutated;
}
