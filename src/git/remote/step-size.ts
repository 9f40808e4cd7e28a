import type { Sink } from "../bytes.ts";
import { LimitError } from "../errors.ts";
import { GiB, LIMITS } from "../limits.ts";
import { PACK_HEADER_SIZE, parsePackHeader } from "../pack/entry.ts";

export interface StepSize {
  readonly objects: number;
  readonly bytes: number;
}

/** For a single commit, which cannot be divided. */
export const LARGEST_STEP: StepSize = { objects: LIMITS.pushObjects.max, bytes: 2 * GiB };

/** Measures a pack as it passes, and stops one that is too large: by its header if it has too many objects. */
export class PackGauge {
  objects = 0;
  bytes = 0;
  readonly #limit: StepSize;
  readonly #header = new Uint8Array(PACK_HEADER_SIZE);

  constructor(limit: StepSize) {
    this.#limit = limit;
  }

  /** The share of the limit that the pack takes. */
  get load(): number {
    return Math.max(this.objects / this.#limit.objects, this.bytes / this.#limit.bytes);
  }

  readonly write: Sink = async (chunk) => {
    const missing = PACK_HEADER_SIZE - this.bytes;
    if (missing > 0) this.#header.set(chunk.subarray(0, missing), this.bytes);
    if (missing > 0 && chunk.length >= missing) this.objects = parsePackHeader(this.#header);
    this.bytes += chunk.length;
    for (const unit of ["objects", "bytes"] as const) {
      if (this[unit] > this.#limit[unit])
        throw new LimitError(`over the limit of ${this.#limit[unit].toLocaleString("en-US")} ${unit} in one step`);
    }
  };
}
