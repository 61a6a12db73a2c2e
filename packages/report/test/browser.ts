import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, expect, type TestContext } from "vitest";

const executablePath = ["chromium", "google-chrome", "chromium-browser"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

let browser: Browser | undefined;
afterAll(() => browser?.close());

/** Opens a document from a file, offline. Any request, error or broken policy fails the test. */
export async function open(context: TestContext, markup: string, width = 1100): Promise<Page> {
  if (!executablePath) {
    const why = "This test was left out: there is no chromium on PATH.";
    if (process.env.CI) throw new Error(why);
    console.warn(why);
    context.skip(why);
  }
  browser ??= await chromium.launch({ executablePath, args: ["--disable-quic"] });
  const folder = mkdtempSync(join(tmpdir(), "foretide-page-"));
  const url = pathToFileURL(join(folder, "report.html"));
  writeFileSync(url, markup);
  const page = await browser.newPage({ offline: true, viewport: { width, height: 900 } });
  const faults: string[] = [];
  page.on("request", (request) => request.url() !== url.href && faults.push(request.url()));
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  context.onTestFinished(async () => {
    await page.close();
    rmSync(folder, { recursive: true });
    expect(faults).toEqual([]);
  });
  await page.goto(url.href);
  await page.waitForSelector("body[data-ready]");
  return page;
}
