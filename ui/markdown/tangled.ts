/** About a second of the parser's time. */
const MAX_COST = 25_000_000;
const DEEP_NESTING = /^(?:[ \t]{0,8}(?:>|[-+*][ \t]|\d{1,9}[.)][ \t])){50}/m;
/** A blank line, a list's item, or a table's row. */
const BLOCK_BOUNDARY = /\n[ \t]*(?:\n|[-+*] |\|)/;

/** The parser pairs each delimiter of a paragraph with every other, which a text can make take minutes. */
export function isTangled(text: string): boolean {
  const costOf = (block: string): number => block.replace(/[^*_~[\]`<]/g, "").length ** 2;
  return (
    DEEP_NESTING.test(text) || text.split(BLOCK_BOUNDARY).reduce((sum, block) => sum + costOf(block), 0) > MAX_COST
  );
}
