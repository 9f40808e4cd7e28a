import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { MAX_MARKDOWN_LENGTH, renderMarkdown } from "./markdown.tsx";

const html = async (text, options = {}) => renderToStaticMarkup(await renderMarkdown(text, options));

test("renders GitHub's extensions", async () => {
  const page = await html(
    "# Get going!\n# Get going!\n\n| a |\n|--:|\n| 1 |\n\n- [x] done\n\n~~no~~ www.example.com a[^1]\n\n```js\nlet a\n```\n\n> [!TIP]\n> Rest.\n\n[^1]: A note.",
  );
  for (const part of [
    '<h1 id="get-going">',
    'href="#get-going-1"',
    '<td align="right">1</td>',
    'type="checkbox"',
    "<del>no</del>",
    'href="http://www.example.com" rel="nofollow ugc"',
    '<span class="t-keyword">let</span>',
    'data-alert="tip"',
    'href="#user-content-fn-1"',
    'id="user-content-fn-1"',
  ])
    expect(page).toContain(part);
});

test.each([
  "<script>alert(1)</script>",
  "<style>a{alert:1}</style>",
  '<img src=x onerror="alert(1)">',
  "[a](javascript:alert(1))",
  '<a href="JaVaScRiPt&colon;alert(1)">a</a>',
  '<p style="alert:1" class="alert" data-island="alert">a</p>',
  '<iframe src="/alert"></iframe><form action="/alert"><button>a</button></form>',
  '<svg onload="alert(1)"></svg>',
])("disarms %s", async (text) => {
  expect(await html(text)).not.toContain("alert");
});

test("resolves relative addresses, in HTML too", async () => {
  const page = await html(
    '[a](a.md) ![b](b.png) [c](https://example.com/c) <picture><source srcset="d.png, e.png 2x"><img src="f.png"></picture>',
    { resolve: (address, use) => `/${use}/${address}` },
  );
  expect(page.match(/(?<=(?:href|src|srcSet)=")[^"]+/g)).toEqual([
    "/link/a.md",
    "/image/b.png",
    "https://example.com/c",
    "/image/d.png, /image/e.png 2x",
    "/image/f.png",
  ]);
});

test("a comment keeps line breaks, and links references outside code and links", async () => {
  const autolinks = [
    { pattern: /#(\d+)/g, link: ([, number]) => (number === "0" ? undefined : { href: `/i/${number}` }) },
  ];
  expect(await html("#1 #0\n`#2` [#3](/x)", { kind: "comment", autolinks })).toBe(
    '<div class="markdown"><p><a href="/i/1">#1</a> #0<br/>\n<code>#2</code> <a href="/x">#3</a></p></div>',
  );
});

test.each([
  ["long", "a".repeat(MAX_MARKDOWN_LENGTH + 1)],
  ["quotations", `${">".repeat(20_000)} a`],
  ["elements", "<div>".repeat(4000)],
  ["items", "- a\n".repeat(20_000)],
  ["cells", `${"|a".repeat(1000)}\n${"|-".repeat(1000)}\n${"a\n".repeat(1000)}`],
  ["brackets", "[a](".repeat(30_000)],
  ["emphasis", "*a _b ".repeat(30_000)],
])("too much for the parser shows as plain text: %s", async (_, text) => {
  expect(await html(text)).toMatch(/^<pre/);
});

test.each(["---\na: 1\n---\nText", "--- \na: 1 \n--- \nText"])("front matter shows as code: %j", async (text) => {
  expect(await html(text)).toMatch(/language-yaml.*<p>Text/s);
});
