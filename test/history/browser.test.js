import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { expectSoundPage, launchBrowser, openPage } from "../support/browser.js";
import { Server } from "../support/server.js";
import { ODD_BRANCH, publish, sampleRepository } from "./fixtures.js";

let server;
let browser;
let work;
let mixed;
let url;
beforeAll(async () => {
  [server, browser] = await Promise.all([Server.start(), launchBrowser()]);
  ({ work, mixed } = sampleRepository());
  work.commit({}, "Ring \x07 the <bell> & go");
  ({ url } = publish(server, work));
});
afterAll(async () => {
  await browser.close();
  await server.stop();
  expect(server.errors()).toEqual([]);
});

describe.each([
  ["with JavaScript, on a dark desktop", { colorScheme: "dark" }],
  ["with JavaScript, on a light phone", { viewport: { width: 360, height: 740 } }],
  ["without JavaScript", { javaScriptEnabled: false }],
])("%s", (_, options) => {
  const isScripted = options.javaScriptEnabled !== false;
  let page;
  beforeAll(async () => {
    page = await openPage(browser, options);
  });
  const follow = (name, within = page) => within.getByRole("link", { name, exact: true }).first().click();

  async function expectSoundAndNarrow() {
    await expectSoundPage(page);
    const overflow = await page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);
    expect(overflow, page.url()).toBeLessThanOrEqual(0);
  }

  test("from the log to a merge's side branch, a search and a commit", async () => {
    await page.goto(`${url}/commits/main`);
    await follow("First parents");
    await page.waitForURL(/first-parent/);
    const side = page.getByRole("link", { name: "Side two" });
    expect(await side.count()).toBe(0);
    await page.getByText("Merges 2 commits").click();
    expect(await side.isVisible()).toBe(true);
    await expectSoundAndNarrow();

    await page.getByRole("searchbox", { name: "Message" }).fill("<b>EVERYTHING");
    await page.keyboard.press("Enter");
    await page.waitForURL(/q=/);
    expect(await page.locator("[data-commit]").count()).toBe(1);
    await follow("Change <b>everything</b> & more");
    await page.waitForURL(`${url}/commit/${mixed}`);
    await expectSoundAndNarrow();
  });

  test("a split diff loads a folded file, and shows the rest of another", async () => {
    await page.goto(`${url}/commit/${mixed}`);
    await follow("Split");
    await page.waitForURL(/diff=split/, { waitUntil: "networkidle" });
    const row = page.locator("tr", { hasText: "Goodbye" });
    expect(await row.locator("mark").allTextContents()).toEqual(["Hello", "Goodbye"]);

    await follow("Show every line of src/new.txt");
    await page.locator('[data-path="src/new.txt"]').getByText("line number 1", { exact: true }).first().waitFor();
    await expectSoundAndNarrow();
    if (!isScripted) await follow("Show all the changes");
    await follow("Load diff");
    await page.getByText("line number 1499").waitFor();
    expect(page.url().includes("file=large.txt")).toBe(!isScripted);
  });

  test("from the branches to a comparison, and on to a pull request", async () => {
    await page.goto(`${url}/branches`);
    await expectSoundAndNarrow();
    await follow(`Compare ${ODD_BRANCH}`);
    await page.getByText("1 commit ahead, 5 behind").waitFor();
    await expectSoundAndNarrow();
    const proposal = await page.getByRole("link", { name: "Create pull request" }).getAttribute("href");
    expect(decodeURIComponent(proposal)).toBe(`${new URL(url).pathname}/pull/new/${ODD_BRANCH}?base=main`);

    await page.getByLabel("Base").fill("light");
    await page.getByRole("button", { name: "Compare" }).click();
    await page.getByText("2 commits ahead, 0 behind").waitFor();
  });

  test("blame steps back past a change, and tags lead to their commit", async () => {
    await page.goto(`${url}/blame/main/src/app.js`);
    await expectSoundAndNarrow();
    await follow("Blame before this change");
    await page.locator("div:has(> #L2)", { hasText: "Hello" }).waitFor();

    await page.goto(`${url}/tags`);
    await expectSoundAndNarrow();
    await follow(mixed.slice(0, 7), page.locator('[data-tag="v1.0"]'));
    await page.waitForURL(`${url}/commit/${mixed}`);
  });
});

test("the feed is well-formed XML, whatever a message holds", async () => {
  const page = await openPage(browser);
  const { body } = await server.api("GET", `${url}/commits/main.atom`);
  const titles = await page.evaluate((xml) => {
    const feed = new DOMParser().parseFromString(xml, "application/xml");
    return Array.from(feed.querySelectorAll("parsererror, entry > title"), (element) => element.textContent);
  }, body);
  expect(titles).toEqual(work.lines("log", "--format=%s").map((subject) => subject.replace("\x07", "\ufffd")));
});
