/**
 * Reads one of the runtime's own streams in pieces of `size` bytes. Left to itself it gives 4 KiB at a time,
 * which is many times slower. `guard` wraps each read, to time it out.
 */
export async function* chunksOf(
  stream: ReadableStream,
  size: number,
  guard: <T>(read: Promise<T>) => Promise<T> = (read) => read,
): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader({ mode: "byob" });
  let isDone = false;
  try {
    while (!isDone) {
      const { value, done } = await guard(reader.readAtLeast(size, new Uint8Array(size)));
      isDone = done;
      if (value?.length) yield value;
    }
  } finally {
    // The reason for stopping early, if any, is already on its way to the caller.
    if (!isDone) reader.cancel().catch(() => undefined);
  }
}
