export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

/** RFC 9110's Range, for a single range. Undefined means the whole file; an empty range cannot be satisfied. */
export function requestedRange(header: string, size: number): ByteRange | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header.trim()) ?? [];
  if (!(first || last) || (first && last && Number(last) < Number(first))) return undefined;
  const offset = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(size, Number(last) + 1) : size;
  return { offset, length: Math.max(0, end - offset) };
}
