// Short texts can cost the parser minutes, or all the memory there is. Each bound allows it a few seconds.
const MAX_LINES = 10_000;
const MAX_SECTION_LENGTH = 72 * 1024;
const MAX_DELIMITER_PAIRS = 25_000_000;
const MAX_TABLE_CELLS = 20_000;
const DEEP_NESTING = /^(?:[ \t]{0,8}(?:>|[-+*][ \t]|\d{1,9}[.)][ \t])){50}/m;
/** A blank line, a list's item, or a table's row. */
const INLINE_BOUNDARY = /\n[ \t]*(?:\n|[-+*] |\|)/;
const TABLE_RULE = /^[\s>|:-]+$/;

function occurrences(text: string, character: string): number {
  return text.split(character).length - 1;
}

/** Each delimiter of a paragraph is tried with every other. */
function delimiterPairs(text: string): number {
  return text.split(INLINE_BOUNDARY).reduce((sum, run) => sum + run.replace(/[^*_~[\]`<]/g, "").length ** 2, 0);
}

/** Every row is padded to the width of its table's rule. */
function tableCells(lines: readonly string[]): number {
  let [cells, columns] = [0, 0];
  for (const line of lines) {
    if (/^[ \t]*$/.test(line)) columns = 0;
    else if (TABLE_RULE.test(line)) columns = Math.max(columns, occurrences(line, "|"));
    cells += Math.max(columns, columns && occurrences(line, "|"));
  }
  return cells;
}

export function isTangled(sections: readonly string[]): boolean {
  const text = sections.join("");
  const lines = text.split("\n");
  return (
    lines.length > MAX_LINES ||
    sections.some(({ length }) => length > MAX_SECTION_LENGTH) ||
    DEEP_NESTING.test(text) ||
    tableCells(lines) > MAX_TABLE_CELLS ||
    delimiterPairs(text) > MAX_DELIMITER_PAIRS
  );
}
