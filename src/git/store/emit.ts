// Writes a pack of stored objects by copying their entries. Only a delta that has lost its base is built again.
import { createHash } from "node:crypto";
import type { ByteReader } from "../byte-reader.ts";
import type { Sink } from "../bytes.ts";
import type { ObjectNumber } from "../graph/commit-graph.ts";
import { IN_MEMORY_SIZE } from "../limits.ts";
import { flagged, searchSorted } from "../number-list.ts";
import { MAX_ENTRY_HEADER, parseEntryHeader } from "../pack/entry.ts";
import { type EntryTable, NO_BASE } from "../pack/entry-table.ts";
import { PackWriter } from "../pack/pack-writer.ts";
import { BATCH_MEMORY } from "../pack/read-batch.ts";
import { MAX_GAP, readAhead, type Span } from "../pack/spans.ts";
import { inBatches } from "./in-batches.ts";
import type { PackGraph } from "./pack-graph.ts";
import { BASE_CACHE_SIZE, type Layer, type PackSet } from "./pack-set.ts";

export interface PackPlan {
  /** A flag per object number. */
  readonly selected: Uint8Array;
  /** For a thin pack, a flag per object that the receiver has and so may serve as a base. */
  readonly receiverHas?: Uint8Array | undefined;
  readonly offsetDeltas: boolean;
  /** Longer chains are cut. */
  readonly maxDepth?: number;
}

/** In `Emitter.#bases`: the stored delta cannot be used. */
const REBUILD = NO_BASE - 1;

interface LayerSpan extends Span {
  readonly layer: Layer;
}

export class Emitter {
  /** The objects to write, ascending. The arrays below go by the places in this one. */
  readonly objects: Uint32Array;
  readonly #graph: PackGraph;
  readonly #packs: PackSet;
  readonly #plan: PackPlan;
  /** The object that each is written as a delta of, NO_BASE or REBUILD. */
  readonly #bases: Uint32Array;

  constructor(graph: PackGraph, plan: PackPlan) {
    this.objects = flagged(plan.selected);
    this.#graph = graph;
    this.#packs = graph.packs;
    this.#plan = plan;
    this.#bases = this.objects.map((object) => {
      const base = graph.deltaBaseOf(object);
      return base === NO_BASE || plan.selected[base] || plan.receiverHas?.[base] ? base : REBUILD;
    });
    if (plan.maxDepth !== undefined) this.#cutChains(plan.maxDepth);
  }

  /** The objects in the order of their entries: those built again, and then the copied ones in storage order. */
  order(): Uint32Array {
    const order = new Uint32Array(this.objects.length);
    const rebuilt = this.#rebuilt();
    order.set(rebuilt);
    order.set(
      this.objects.filter((_, place) => this.#bases[place] !== REBUILD),
      rebuilt.length,
    );
    return order;
  }

  /** About how much memory the objects that are built again will take, with their bases. */
  memoryToRebuild(): number {
    const sizes = this.#rebuilt().map((object) => {
      const size = Math.max(this.#packs.sizeOf(object), this.#packs.sizeOf(this.#graph.deltaBaseOf(object)));
      return Math.min(size, IN_MEMORY_SIZE);
    });
    const total = sizes.reduce((sum, size) => sum + size, 0);
    const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
    return Math.min(8 * total, BATCH_MEMORY + BASE_CACHE_SIZE) + 2 * largest;
  }

  /** Two emitters on the same packs write the same bytes if their fingerprints are equal. */
  fingerprint(): string {
    const style = Uint8Array.of(Number(this.#plan.offsetDeltas));
    return createHash("sha256").update(style).update(this.objects).update(this.#bases).digest("hex");
  }

  /** The object that one is written as a delta of. */
  baseOf(object: ObjectNumber): ObjectNumber | undefined {
    const base = this.#bases[searchSorted(this.objects, object)];
    return base < REBUILD ? base : undefined;
  }

  /** Returns the pack's checksum. With a `table`, the offset and CRC of each entry are recorded in it. */
  async write(sink: Sink, table?: EntryTable): Promise<Uint8Array> {
    const packs = this.#packs;
    const writer = new PackWriter(packs.hash, this.objects.length, sink, table);
    const written = new Float64Array(this.objects.length);
    for await (const batch of inBatches(packs, this.#rebuilt())) {
      for (const object of batch) {
        written[searchSorted(this.objects, object)] = writer.offset;
        await packs.writeWhole(writer, object);
      }
    }
    for await (const [span, reader] of readAhead(this.#spans())) await this.#copySpan(span, reader, writer, written);
    return writer.finish();
  }

  #rebuilt(): Uint32Array {
    return this.objects.filter((_, place) => this.#bases[place] === REBUILD);
  }

  #cutChains(maxDepth: number): void {
    const bases = this.#bases;
    // One more than the depth, so that zero means "not known yet".
    const levels = new Uint16Array(bases.length);
    const chain: number[] = [];
    for (let start = 0; start < bases.length; start++) {
      let place = start;
      for (; levels[place] === 0 && bases[place] < REBUILD; place = searchSorted(this.objects, bases[place]))
        chain.push(place);
      levels[place] ||= 1;
      for (let level = levels[place], link = chain.pop(); link !== undefined; link = chain.pop()) {
        level = level > maxDepth ? 1 : level + 1;
        if (level === 1) bases[link] = REBUILD;
        levels[link] = level;
      }
    }
  }

  #spans(): LayerSpan[] {
    const spans: LayerSpan[] = [];
    let span: LayerSpan | undefined;
    for (let place = 0; place < this.objects.length; place++) {
      if (this.#bases[place] === REBUILD) continue;
      const layer = this.#packs.layerOf(this.objects[place]);
      const { offsets } = layer.index.columns;
      const ordinal = this.objects[place] - layer.firstObject;
      if (span?.layer !== layer || offsets[ordinal] - span.end > MAX_GAP) {
        span = { layer, file: layer.file, first: place, last: 0, start: offsets[ordinal], end: 0 };
        spans.push(span);
      }
      span.last = place;
      span.end = offsets[ordinal + 1];
    }
    return spans;
  }

  async #copySpan(span: LayerSpan, reader: ByteReader, writer: PackWriter, written: Float64Array): Promise<void> {
    const { offsets } = span.layer.index.columns;
    for (let place = span.first; place <= span.last; place++) {
      const base = this.#bases[place];
      if (base === REBUILD) continue;
      const ordinal = this.objects[place] - span.layer.firstObject;
      const gap = offsets[ordinal] - span.start - reader.position;
      if (gap <= reader.available) reader.at += gap;
      else await reader.skip(gap);
      if (reader.available < MAX_ENTRY_HEADER) await reader.fill(MAX_ENTRY_HEADER);

      const { kind, size, dataStart } = parseEntryHeader(reader.bytes, reader.at, this.#packs.hash.size);
      reader.at = dataStart;
      written[place] = writer.offset;
      const baseOffset = base !== NO_BASE && this.#plan.offsetDeltas && written[searchSorted(this.objects, base)];
      if (base === NO_BASE) writer.beginWhole(kind, size);
      else if (baseOffset) writer.beginOffsetDelta(size, baseOffset);
      else writer.beginRefDelta(size, this.#packs.rawIdOf(base));

      const end = offsets[ordinal + 1] - span.start;
      while (reader.position < end) {
        if (reader.available === 0 && !(await reader.fill(1))) throw new Error("a stored pack is cut short");
        const bytes = reader.take(end - reader.position);
        if (!writer.tryAppend(bytes)) await writer.append(bytes);
      }
    }
  }
}
