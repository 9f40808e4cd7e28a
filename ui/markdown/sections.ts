// The parser holds some 400 bytes for each character until it is done, so a long text is parsed in sections.
import type { Root } from "mdast";

const SECTION_LENGTH = 8 * 1024;
const FENCE = /^\s*(`{3,}(?=[^`]*$)|~{3,})/;
/** HTML that goes on past a blank line. */
const HTML_START = /^ {0,3}<(?:!--|pre\b|script\b|style\b|textarea\b)/i;
const HTML_END = /-->|<\/(?:pre|script|style|textarea)>/i;
/** After a blank line, such a line cannot belong to a list or to indented code. */
const FRESH_START = /^(?!\s|[-+*]\s|\d+[.)]\s)./;
const DEFINED_LABEL = /^ {0,3}(\[[^[\]\n]{1,200}\]):/gm;

export function splitSections(lines: readonly string[]): string[] {
  const sections = [""];
  let fence: string | undefined;
  let isInHtml = false;
  for (const [i, line] of lines.entries()) {
    const isFull = sections[sections.length - 1].length >= SECTION_LENGTH;
    if (isFull && !fence && !isInHtml && lines[i - 1].trim() === "" && FRESH_START.test(line)) sections.push("");
    sections[sections.length - 1] += `${line}\n`;
    if (fence) {
      if (line.trim().startsWith(fence) && /^\s*[`~]+\s*$/.test(line)) fence = undefined;
    } else if (isInHtml || HTML_START.test(line)) isInHtml = !HTML_END.test(line);
    else fence = FENCE.exec(line)?.[1];
  }
  return sections;
}

/** A reference is a link only if its label is defined, so each section is lent stand-ins for the labels it uses. */
export function parseSections(sections: readonly string[], parse: (text: string) => Root): Root {
  if (sections.length === 1) return parse(sections[0]);
  const labels = new Set(
    sections.flatMap((section) => Array.from(section.matchAll(DEFINED_LABEL), ([, label]) => label.toLowerCase())),
  );
  const children = sections.flatMap((section) => {
    const used = new Set(section.toLowerCase().match(/\[[^[\]\n]+\]/g)).intersection(labels);
    const standIns = `${Array.from(used, (label) => `${label}: _\n\n`).join("")}---\n`;
    const nodes = parse(standIns + section).children;
    return nodes.slice(nodes.findIndex(({ type }) => type === "thematicBreak") + 1);
  });
  return { type: "root", children };
}
