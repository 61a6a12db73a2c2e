import fc from "fast-check";
import { expect, it } from "vitest";
import { renderReport } from "../src/index.js";
import { escapeHtml } from "../src/page/html.js";
import { candidate, decode, sample, series } from "./sample.js";

const AWKWARD = [
  ...["</script><b>", "</title>", "</svg>", "<!--", '" class="', "'", "&amp;", "\\", "$&"],
  ...["a.b[0]", "__proto__", "constructor", "datum.x", ' d="1.23456"', "売上", "مبيعات", "📈"],
];
const userText = fc
  .array(fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ minLength: 1 })), { minLength: 1 })
  .map((parts) => parts.join(""));

function reportWith(text: string): Promise<string> {
  return renderReport(
    sample({
      source: text,
      target: text,
      frequency: text,
      metric: text,
      winner: text,
      verdict: { beatsNaive: true, text },
      leaderboard: [
        candidate(text, { settings: text, winner: true, test: 1 }),
        candidate(text, { error: text }),
      ],
      errorsByStep: [{ model: text, scores: [1, 2, 3] }],
      series: [{ ...series([1, 2, 3, 4]), label: text }],
      features: [{ feature: text, relevance: 0.5, selected: true }],
      columns: [{ name: text, role: text, inferred: true }],
      warnings: [{ code: text, message: text, repair: true }],
    }),
  );
}

const tags = (page: string) => page.replace(/ aria-label="[^"<>]*"/g, "").match(/<[^>]*>/g);

it("keeps users' text as text: the markup does not change, and the text is intact", async () => {
  const plain = await reportWith("PLACEHOLDER");
  await fc.assert(
    fc.asyncProperty(userText, async (text) => {
      const page = await reportWith(text);
      expect(tags(page)).toEqual(tags(plain));
      expect(decode(page)).toBe(decode(plain).split("PLACEHOLDER").join(text));
    }),
    { seed: 20240310, numRuns: 40, examples: AWKWARD.map((text): [string] => [text]) },
  );
});

it("keeps a time that is not a date as text on the axis", async () => {
  const time = (i: number) => `<b>'"]${i}`;
  const page = await renderReport(sample({ series: [series([1, 2], { time })] }));
  expect(page).not.toContain("<b>");
  expect(page).toContain(`>&lt;b&gt;'"]0</text>`);
});

it("replaces what HTML cannot hold", () => {
  expect(escapeHtml("a\0b\ud800c\n📈")).toBe("a\uFFFDb\uFFFDc\n📈");
});
