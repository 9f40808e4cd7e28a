import type { Chunks } from "../git/bytes.ts";
import { KiB } from "../git/limits.ts";
import type { Meter } from "../runtime/meter.ts";
import { chunksOf, type ReadOptions } from "../runtime/streams.ts";
import { withRetries } from "../runtime/timing.ts";

const STREAM_CHUNK = 128 * KiB;
const MAX_RESUMES = 3;
const DELETE_BATCH = 1000;

/** Internal error, unavailable, connection lost, and too many writes to one key. */
const TRANSIENT_CODES = new Set(["10001", "10043", "10054", "10058"]);

/** The binding gives an error's code only at the end of its message. */
function isTransient(error: unknown): boolean {
  return error instanceof Error && TRANSIENT_CODES.has(/\((\d+)\)$/.exec(error.message)?.[1] ?? "");
}

export interface Upload {
  /** Parts are numbered from one. All but the last must be of one size, 5 MiB or more. */
  putPart(number: number, bytes: Uint8Array): Promise<void>;
  complete(): Promise<void>;
  abort(): Promise<void>;
}

/** The R2 bucket, with each call counted and transient failures tried again. */
export class Bucket {
  readonly #r2: R2Bucket;
  readonly #meter: Meter;

  constructor(r2: R2Bucket, meter: Meter) {
    this.#r2 = r2;
    this.#meter = meter;
  }

  head(key: string): Promise<R2Object | null> {
    return this.#read(() => this.#r2.head(key));
  }

  /** For passing a body on without reading it. */
  open(key: string, range?: R2Range): Promise<R2ObjectBody | null> {
    return this.#read(() => this.#r2.get(key, range && { range }));
  }

  get(key: string, range?: R2Range): Promise<Uint8Array | undefined> {
    return this.#read(async () => {
      const object = await this.#r2.get(key, range && { range });
      return object ? new Uint8Array(await object.arrayBuffer()) : undefined;
    });
  }

  /** A slow consumer may outlast the connection, so the stream picks up where it broke. */
  async *stream(key: string, start: number, end: number, options?: ReadOptions): AsyncGenerator<Uint8Array> {
    for (let offset = start, failures = 0; offset < end; ) {
      const object = await this.open(key, { offset, length: end - offset });
      if (!object) throw new Error(`${key} is missing from the bucket`);
      try {
        for await (const chunk of chunksOf(object.body, Math.min(STREAM_CHUNK, end - offset), options)) {
          offset += chunk.length;
          failures = 0;
          yield chunk;
        }
        if (offset < end) throw new Error(`${key} ends at ${offset}, before ${end}`);
      } catch (error) {
        if (++failures > MAX_RESUMES) throw error;
      }
    }
  }

  async put(key: string, value: Uint8Array | string, options?: R2PutOptions): Promise<void> {
    await this.#write(() => this.#r2.put(key, value, options));
  }

  /** Fails, storing nothing, unless the content has `size` bytes. `content` is called for each attempt. */
  async putStream(key: string, size: number, content: () => Chunks, options?: R2PutOptions): Promise<void> {
    await this.#write(async () => {
      const { readable, writable } = new FixedLengthStream(size);
      const writer = writable.getWriter();
      const feed = async (): Promise<void> => {
        try {
          for await (const chunk of content()) await writer.write(chunk);
          await writer.close();
        } catch (error) {
          writer.abort(error).catch(() => undefined);
          throw error;
        }
      };
      await Promise.all([feed(), this.#r2.put(key, readable, options)]);
    });
  }

  async beginUpload(key: string): Promise<Upload> {
    const upload = await this.#write(() => this.#r2.createMultipartUpload(key));
    const parts: R2UploadedPart[] = [];
    return {
      putPart: async (number, bytes) => {
        parts[number - 1] = await this.#write(() => upload.uploadPart(number, bytes));
      },
      complete: async () => {
        // An attempt whose reply was lost has ended the upload, and the next one then fails although the file is there.
        await this.#write(() => upload.complete(parts)).catch(async (error: unknown) => {
          if (!(await this.head(key))) throw error;
        });
      },
      abort: () => this.#write(() => upload.abort()),
    };
  }

  async delete(keys: readonly string[]): Promise<void> {
    for (let start = 0; start < keys.length; start += DELETE_BATCH) {
      await this.#write(() => this.#r2.delete(keys.slice(start, start + DELETE_BATCH)));
    }
  }

  async *list(options: R2ListOptions): AsyncGenerator<R2Objects> {
    for (let cursor: string | undefined, more = true; more; ) {
      const page = await this.#read(() => this.#r2.list({ ...options, cursor }));
      yield page;
      more = page.truncated;
      cursor = page.truncated ? page.cursor : undefined;
    }
  }

  #read<T>(call: () => Promise<T>): Promise<T> {
    return withRetries(() => this.#meter.measure("r2Reads", call), isTransient);
  }

  #write<T>(call: () => Promise<T>): Promise<T> {
    return withRetries(() => this.#meter.measure("r2Writes", call), isTransient);
  }
}
