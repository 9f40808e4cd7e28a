export interface LinePair<Line> {
  before?: Line;
  after?: Line;
}

/** Sets a hunk's lines side by side: each added line beside the removed one in the same place of its run. */
export function pairLines<Line extends { readonly kind: "context" | "removed" | "added" }>(
  lines: readonly Line[],
): LinePair<Line>[] {
  const pairs: LinePair<Line>[] = [];
  let firstUnpaired = 0;
  for (const line of lines) {
    if (line.kind === "context") firstUnpaired = pairs.push({ before: line, after: line });
    else if (line.kind === "removed") pairs.push({ before: line });
    else if (firstUnpaired < pairs.length) pairs[firstUnpaired++].after = line;
    else firstUnpaired = pairs.push({ after: line });
  }
  return pairs;
}
