import { type ByteSource, memorySource } from "../../git/byte-source.ts";
import { NO_BYTES } from "../../git/bytes.ts";
import { KiB, MiB } from "../../git/limits.ts";
import type { PackDraft, PackFile } from "../../git/pack/pack-file.ts";
import { type Lease, uploadMemory } from "../../runtime/memory-budget.ts";
import type { Bucket, Upload } from "../bucket.ts";
import { BucketFile, SMALL_READ } from "./bucket-file.ts";

/** R2's smallest. */
const PART_SIZE = 5 * MiB;
/** Up to this size a pack stays in memory until it is accepted, if there is memory to spare. */
const HELD_SIZE = 3 * PART_SIZE;
/** Buffers this small are not worth accounting for. */
const FREE_SIZE = 256 * KiB;

/** A pack on its way to the bucket: in memory while it is small, else in the equal parts of a multipart upload. */
export class BucketDraft implements PackDraft, Disposable {
  readonly id: string;
  file: PackFile | undefined;
  readonly #bucket: Bucket;
  readonly #key: string;
  readonly #asPackFile: (source: ByteSource) => PackFile;
  #buffer = NO_BYTES;
  #filled = 0;
  #leases: Lease[] = [];
  #upload: Upload | undefined;
  #partCount = 0;
  #size = 0;
  #mayBeInBucket = false;

  constructor(bucket: Bucket, id: string, key: string, asPackFile: (source: ByteSource) => PackFile) {
    this.id = id;
    this.#bucket = bucket;
    this.#key = key;
    this.#asPackFile = asPackFile;
  }

  /** Whether anything may have been written that `discard` would have to delete. */
  get mayBeInBucket(): boolean {
    return this.#mayBeInBucket;
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.#size += bytes.length;
    for (const lease of this.#leases) lease.renew();
    for (let rest = bytes; rest.length > 0; ) {
      if (this.#filled === this.#buffer.length && !(await this.#grow(rest.length))) await this.#uploadParts();
      const taken = rest.subarray(0, this.#buffer.length - this.#filled);
      this.#buffer.set(taken, this.#filled);
      this.#filled += taken.length;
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
    const source = this.#mayBeInBucket ? this.#inBucket() : memorySource(this.#buffer.subarray(0, this.#filled));
    this.file = this.#asPackFile(source);
    return this.file;
  }

  /** Makes sure that the finished pack is in the bucket. */
  async store(): Promise<void> {
    if (this.#mayBeInBucket) return;
    this.#mayBeInBucket = true;
    const bytes = this.#buffer.subarray(0, this.#filled);
    await this.#bucket.put(this.#key, bytes);
    if (bytes.length <= SMALL_READ) this.#inBucket().remember(bytes);
  }

  async abortUpload(): Promise<void> {
    await this.#upload?.abort();
  }

  [Symbol.dispose](): void {
    for (const lease of this.#leases) lease[Symbol.dispose]();
    this.#leases = [];
    this.#buffer = NO_BYTES;
  }

  #inBucket(): BucketFile {
    return new BucketFile(this.#bucket, this.#key, this.#size);
  }

  async #grow(needed: number): Promise<boolean> {
    const current = this.#buffer.length;
    if (this.#upload || current === HELD_SIZE) return false;
    const wanted = Math.max(current * 4, current + needed);
    const size = wanted <= FREE_SIZE ? wanted : current < PART_SIZE ? PART_SIZE : HELD_SIZE;
    if (size === PART_SIZE) this.#leases.push(await uploadMemory.acquire(PART_SIZE));
    if (size === HELD_SIZE) {
      const lease = uploadMemory.tryAcquire(HELD_SIZE - PART_SIZE);
      if (!lease) return false;
      this.#leases.push(lease);
    }
    const wider = new Uint8Array(size);
    wider.set(this.#buffer);
    this.#buffer = wider;
    return true;
  }

  async #uploadParts(): Promise<void> {
    this.#upload ??= await this.#bucket.beginUpload(this.#key);
    const uploads: Promise<void>[] = [];
    for (let start = 0; start < this.#filled; start += PART_SIZE) {
      uploads.push(
        this.#upload.putPart(
          ++this.#partCount,
          this.#buffer.subarray(start, Math.min(this.#filled, start + PART_SIZE)),
        ),
      );
    }
    await Promise.all(uploads);
    this.#filled = 0;
  }
}
