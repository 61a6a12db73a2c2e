import { Table, toPanel } from "@foretide/preprocess";
import { explore } from "@foretide/preprocess/explore";
import fc from "fast-check";
import { expect, it } from "vitest";
import { renderExploration } from "../src/index.js";
import { open } from "./browser.js";

const NOISE = fc.sample(fc.noBias(fc.nat(999)), { numRuns: 10_007, seed: 1 });
const HOSTILE = `</script><img src=x>"'&__proto__`;

/** Monthly from January 2020. Units are 1,000 per shop number plus last month's `ads`. */
function shops(count: number, months = 48) {
  return Array.from({ length: count * months }, (_, row) => {
    const [shop, t] = [Math.floor(row / months), row % months];
    const noise = (at: number) => NOISE[at % NOISE.length];
    return {
      shop: `S${shop}`,
      region: shop % 4 === 0 ? "North" : "South",
      month: new Date(Date.UTC(2020, t)).toISOString().slice(0, 10),
      units: 1000 * shop + noise(row),
      ads: noise(row + 1),
      idle: noise(7 * row + 5000),
      deal: noise(3 * row + 99) % 2 ? "yes" : "no",
    };
  });
}

async function report(rows, options = {}, roles = { id: "shop", target: "units" }) {
  const { data } = await explore(await toPanel(Table.fromRows(rows), roles), options);
  return renderExploration(data, { source: "shops.csv" });
}

const sample = await report(
  shops(16).filter((_, row) => row !== 5),
  { ids: ["S1", "S2"] },
);
const view = (page, name) => page.locator(`[data-view=${name}]`);
const tips = (page, name) =>
  view(page, name)
    .locator("[data-tip]")
    .evaluateAll((all) => all.map(({ dataset }) => dataset.tip));

it("opens with the findings, which need no script", () => {
  const top = sample
    .slice(sample.indexOf("<header>"), sample.indexOf("</header>"))
    .replace(/<[^>]*>/g, "");
  expect(top).toContain("16 series and 767 values; monthly, Jan 2020 to Dec 2023");
  expect(top).toContain("1 value missing in 1 series: S0.");
  expect(top).toContain("1 of 3ads (1 step before) moves with the target in 100%");
});

it("draws the twelve sections, and splits them by the chosen column", async (context) => {
  const page = await open(context, sample);
  const charts = {
    sizes: 2,
    pairs: 1,
    boxes: 3,
    variation: 2,
    quarters: 4,
    history: 2,
    numeric: 2,
    categorical: 1,
  };
  for (const [name, count] of Object.entries(charts)) {
    expect(await view(page, name).locator("svg").count(), name).toBe(count);
    expect(await view(page, name).textContent(), name).toContain("North");
  }
  await view(page, "sizes").locator('[data-tip^="North\\a"]').first().hover();
  expect(await page.locator("#tip").innerText()).toBe("North\n4 (25%)");

  await page.selectOption("[name=group]", { label: "shop (16 levels)" });
  expect(await tips(page, "pairs")).toContain("S12 and North\n1 series");
  expect(await tips(page, "history")).not.toContain("S0");
  await page.check("[name=allLevels]");
  expect(await tips(page, "history")).toContain("S0");
});

it("follows the chosen covariate and lag", async (context) => {
  const page = await open(context, sample);
  const perfect = "All series\nOver 0.9, up to 1: 16 series (100%)";
  expect(await tips(page, "numeric")).toContain(perfect);
  await page.selectOption("#categorical [name=lag]", { label: "0: same step" });
  expect(await tips(page, "numeric")).not.toContain(perfect);
  await page.selectOption("[name=numeric]", { label: "idle" });
  await page.selectOption("[name=measure]", { label: "Spearman" });
  expect(await view(page, "numeric").textContent()).toContain(
    "Spearman correlation with idle, same step",
  );
  await page.click("#covariates a >> text=ads");
  expect(await tips(page, "numeric")).toContain(perfect);
});

it("reads and zooms all samples together", async (context) => {
  const page = await open(context, sample);
  const [first, second] = await view(page, "samples").locator("svg").all();
  await first.scrollIntoViewIfNeeded();
  const { x, y, width } = await first.boundingBox();
  const readings = () => view(page, "samples").locator(".reading").allTextContents();
  const [all, before] = [await second.innerHTML(), await readings()];
  await page.mouse.move(x + 2, y + 50);
  const values = [1, 2].map((shop) => (1000 * shop + NOISE[48 * shop]).toLocaleString("en"));
  expect(await readings()).toEqual(values.map((units) => `Jan 2020: ${units}`));

  await page.mouse.down();
  await page.mouse.move(x + width / 3, y + 50);
  await page.mouse.up();
  expect(all).toContain(">2023<");
  for (const name of ["samples", "sample"])
    expect(await view(page, name).innerHTML()).not.toContain(">2023<");
  await first.dblclick();
  expect(await second.innerHTML()).toContain(">2023<");
  await page.mouse.move(0, 0);
  expect(await readings()).toEqual(before);
});

it("keeps users' text as text, and fits a phone", async (context) => {
  const rows = shops(4).map(({ shop, region, month, units, ads, deal }) => ({
    [`${HOSTILE}1`]: HOSTILE + shop,
    [`${HOSTILE}2`]: units,
    [`${HOSTILE}3`]: HOSTILE + region,
    [`${HOSTILE}4`]: ads,
    ["__proto__"]: HOSTILE + deal,
    month,
  }));
  const markup = await report(
    rows,
    { strata: [`${HOSTILE}3`] },
    { id: `${HOSTILE}1`, target: `${HOSTILE}2` },
  );
  const page = await open(context, markup, 380);
  expect(await page.locator("img").count()).toBe(0);
  expect(await tips(page, "sample")).toContain(`${HOSTILE}yes`);
  expect(await view(page, "samples").locator("h3").first().textContent()).toBe(`${HOSTILE}S0`);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
});

it.for([
  ["two rows", [1, 2], {}],
  ["zeros", Array(30).fill(0), {}],
  ["negative values", NOISE.slice(0, 30).map((value) => -value), {}],
  ["no charts", [1, 2, 3], { charts: [], nSamples: 0 }],
  ["more steps than points", NOISE, { charts: ["mi"] }],
])("draws one series of %s", async ([, values, options], context) => {
  const rows = values.map((units, t) => ({ t, units, x: t % 7 }));
  const page = await open(
    context,
    await report(rows, options, { id: [], time: "t", target: "units" }),
  );
  expect(await view(page, "timeline").locator("path").getAttribute("d")).toMatch(/^M\d/);
  expect(
    await page
      .locator("header, section")
      .evaluateAll((all) => all.map((one) => one.innerHTML).join()),
  ).not.toMatch(/NaN|undefined|Infinity/);
});

it("stays small for 30,000 series", async (context) => {
  const rows = shops(30_000, 12).map((row, at) => ({
    ...row,
    aisle: `A${Math.floor(at / 12) % 100}`,
  }));
  const markup = await report(rows);
  expect(markup.length).toBeLessThan(1e6);
  const page = await open(context, markup);
  expect(await tips(page, "sizes")).toContain("North\n7,500 (25%)");
  expect(await page.textContent("#exclusions")).toContain('"shop" (30,000 levels');
});
