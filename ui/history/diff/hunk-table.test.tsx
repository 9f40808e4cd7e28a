import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { HunkTable } from "./hunk-table.tsx";

const line = (kind, before, after, text) => ({ kind, before, after, pieces: [{ text, kind: "plain" }] });
const lines = [line("context", 1, 1, "kept"), line("removed", 2, undefined, "old"), line("added", undefined, 2, "new")];
const file = { anchor: "f", path: "a.txt", before: {}, after: {} };

function render(layout) {
  return renderToStaticMarkup(
    <HunkTable
      file={file}
      layout={layout}
      hunks={[{ range: "@@", heading: "", lines }]}
      renderBelow={({ path, side, line }) => line === 2 && `[${path} ${side}]`}
      lineAction={{ label: "Comment on", href: ({ side, line }) => `?${side}=${line}` }}
    />,
  );
}

test.each([
  ["unified", "?after=1 kept ?before=2 old [a.txt before] ?after=2 new [a.txt after]"],
  ["split", "?before=1 kept ?after=1 kept ?before=2 old ?after=2 new [a.txt before] [a.txt after]"],
])("a %s diff puts an action beside each line, and content below it", (layout, expected) => {
  const found = render(layout).match(/\?\w+=\d|\b(?:kept|old|new)(?=<)|\[.*?\]/g);
  expect(found.join(" ")).toBe(expected);
});
