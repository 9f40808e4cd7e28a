import { release } from "../git/bytes.ts";

export interface ReadOptions {
  /** Wraps each read, to time it out. */
  readonly guard?: <T>(read: Promise<T>) => Promise<T>;
  /** Reads every piece into one buffer, so that each holds only until the next is asked for. */
  readonly isTransient?: boolean;
}

/**
 * Reads one of the runtime's own streams in pieces of `size` bytes. Left to itself it gives 4 KiB at a time,
 * which is many times slower.
 */
export async function* chunksOf(
  stream: ReadableStream,
  size: number,
  { guard = (read) => read, isTransient }: ReadOptions = {},
): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader({ mode: "byob" });
  let spare: ArrayBuffer | undefined;
  let isDone = false;
  try {
    while (!isDone) {
      const { value, done } = await guard(reader.readAtLeast(size, new Uint8Array(spare ?? new ArrayBuffer(size))));
      isDone = done;
      if (isTransient) spare = value?.buffer;
      if (value?.length) yield value;
    }
  } finally {
    // The reason for stopping early, if any, is already on its way to the caller.
    if (!isDone) reader.cancel().catch(() => undefined);
    if (spare && !spare.detached) release(new Uint8Array(spare));
  }
}
