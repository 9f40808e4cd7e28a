import type { ByteSource } from "../../git/byte-source.ts";
import { concat, release } from "../../git/bytes.ts";
import { KiB, MiB } from "../../git/limits.ts";
import type { PackDraft, PackFile } from "../../git/pack/pack-file.ts";
import { tryReclaimMemory } from "../../runtime/isolate-cache.ts";
import type { Lease, MemoryBudget } from "../../runtime/memory-budget.ts";
import type { Upload } from "../bucket.ts";
import { BucketFile, type FileAccess, SMALL_READ } from "./bucket-file.ts";

/** R2's smallest. */
const PART_SIZE = 5 * MiB;
/** A pack of this many parts stays in memory until it is accepted, if there is memory to spare. */
const HELD_PARTS = 3;
/** Buffers this small are not worth accounting for. */
const FREE_SIZE = 256 * KiB;

/** A pack on its way to the bucket: in memory while it is small, else in the equal parts of a multipart upload. */
export class BucketDraft implements PackDraft, Disposable {
  readonly id: string;
  /** What `finish` returned. It cannot be read once the draft is disposed of. */
  file: PackFile | undefined;
  readonly #access: FileAccess;
  readonly #memory: MemoryBudget;
  readonly #key: string;
  readonly #asPackFile: (source: ByteSource) => PackFile;
  #parts: Uint8Array[] = [];
  readonly #leases: Lease[] = [];
  #size = 0;
  #uploadedParts = 0;
  #upload: Upload | undefined;
  #mayBeInBucket = false;

  constructor(
    access: FileAccess,
    memory: MemoryBudget,
    id: string,
    key: string,
    asPackFile: (source: ByteSource) => PackFile,
  ) {
    this.id = id;
    this.#access = access;
    this.#memory = memory;
    this.#key = key;
    this.#asPackFile = asPackFile;
  }

  get mayBeInBucket(): boolean {
    return this.#mayBeInBucket;
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (const lease of this.#leases) lease.renew();
    for (let rest = bytes; rest.length > 0; ) {
      const part = this.#parts.at(Math.floor(this.#heldSize / PART_SIZE));
      const at = this.#size % PART_SIZE;
      if (!part || at === part.length) {
        await this.#makeRoom(rest.length);
        continue;
      }
      const taken = rest.subarray(0, part.length - at);
      part.set(taken, at);
      this.#size += taken.length;
      rest = rest.subarray(taken.length);
    }
  }

  async finish(): Promise<PackFile> {
    if (this.#upload) {
      await this.#uploadParts();
      this.#mayBeInBucket = true;
      await this.#upload.complete();
      this.#upload = undefined;
      this[Symbol.dispose]();
    }
    this.file = this.#asPackFile(this.#mayBeInBucket ? this.#inBucket() : this.#inMemory());
    return this.file;
  }

  /** Makes sure that the finished pack is in the bucket. */
  async store(): Promise<void> {
    if (this.#mayBeInBucket) return;
    this.#mayBeInBucket = true;
    const pieces = this.#held(0, this.#size);
    await (pieces.length === 1
      ? this.#access.bucket.put(this.#key, pieces[0])
      : this.#access.bucket.putStream(this.#key, this.#size, () => pieces));
    if (this.#size <= SMALL_READ) this.#inBucket().remember(pieces[0]);
  }

  async abortUpload(): Promise<void> {
    await this.#upload?.abort();
  }

  [Symbol.dispose](): void {
    this.#keepParts(0);
  }

  #keepParts(count: number): void {
    for (const lease of this.#leases.splice(count)) lease[Symbol.dispose]();
    release(...this.#parts.splice(count));
  }

  get #heldSize(): number {
    return this.#size - this.#uploadedParts * PART_SIZE;
  }

  /** Views of the bytes in memory, one for each part that the range touches. */
  #held(start: number, end: number): Uint8Array[] {
    const pieces: Uint8Array[] = [];
    for (let at = start; at < end; at += pieces[pieces.length - 1].length) {
      const offset = at % PART_SIZE;
      pieces.push(this.#parts[(at - offset) / PART_SIZE].subarray(offset, offset + end - at));
    }
    return pieces;
  }

  #inMemory(): ByteSource {
    const held = this.#held.bind(this);
    return {
      size: this.#size,
      read: async (start, end) => {
        const pieces = held(start, end);
        return pieces.length === 1 ? pieces[0] : concat(pieces);
      },
      async *stream(start, end) {
        for (let at = start; at < end; at += FREE_SIZE) yield* held(at, Math.min(end, at + FREE_SIZE));
      },
      prefetch: () => Promise.resolve(),
    };
  }

  #inBucket(): BucketFile {
    return new BucketFile(this.#access, this.#key, this.#size);
  }

  async #makeRoom(needed: number): Promise<void> {
    if (this.#size < PART_SIZE) {
      const wanted = Math.max(this.#size * 4, this.#size + needed);
      if (wanted > FREE_SIZE) this.#leases.push(await this.#memory.acquire(PART_SIZE));
      const first = new Uint8Array(wanted > FREE_SIZE ? PART_SIZE : wanted);
      if (this.#size > 0) first.set(this.#parts[0]);
      this.#parts = [first];
      return;
    }
    const mayHoldMore = !this.#upload && this.#parts.length < HELD_PARTS && tryReclaimMemory();
    const lease = mayHoldMore && this.#memory.tryAcquire(PART_SIZE);
    if (!lease) return this.#uploadParts();
    this.#leases.push(lease);
    this.#parts.push(new Uint8Array(PART_SIZE));
  }

  async #uploadParts(): Promise<void> {
    this.#upload ??= await this.#access.bucket.beginUpload(this.#key);
    const upload = this.#upload;
    const pieces = this.#held(0, this.#heldSize);
    await Promise.all(pieces.map((piece, i) => upload.putPart(this.#uploadedParts + i + 1, piece)));
    this.#uploadedParts += pieces.length;
    this.#keepParts(1);
  }
}
