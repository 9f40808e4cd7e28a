import { ByteReader } from "../byte-reader.ts";
import type { ByteRange, ByteSource } from "../byte-source.ts";
import { KiB } from "../limits.ts";

/** Reading this much that is not needed costs less than another request. */
export const MAX_GAP = 512 * KiB;
/** A Worker may have six requests waiting for their headers. */
const SPANS_AHEAD = 4;

/** One streamed read, which covers the places of a sorted list of entries from `first` up to `last`. */
export interface Span extends ByteRange {
  readonly file: ByteSource;
  readonly first: number;
  last: number;
  end: number;
}

/** Yields each span with a reader of its bytes, while the next few are already being opened. */
export async function* readAhead<S extends Span>(spans: readonly S[]): AsyncGenerator<[S, ByteReader]> {
  const open: { reader: ByteReader; opening: Promise<unknown> }[] = [];
  try {
    for (const [i, span] of spans.entries()) {
      for (const { file, start, end } of spans.slice(i + open.length, i + SPANS_AHEAD)) {
        const reader = new ByteReader(file.stream(start, end), { isTransient: true });
        const opening = reader.fill(1);
        // A failure is reported when the span's turn comes, and is no unhandled rejection before that.
        opening.catch(() => undefined);
        open.push({ reader, opening });
      }
      await open[0].opening;
      yield [span, open[0].reader];
      await open.shift()?.reader.close();
    }
  } finally {
    await Promise.allSettled(open.map(({ reader }) => reader.close()));
  }
}
