import { type Chunks, fromHex } from "../bytes.ts";
import type { ObjectNumber } from "../graph/commit-graph.ts";
import { emptyTreeId, TREE } from "../objects/object.ts";
import { PACK_HEADER_SIZE } from "../pack/entry.ts";
import type { PackDraft, PackFile } from "../pack/pack-file.ts";
import { PackWriter } from "../pack/pack-writer.ts";
import { inBatches } from "../store/in-batches.ts";
import type { PackSet } from "../store/pack-set.ts";
import type { IncomingPack } from "./incoming-pack.ts";

type Append = (id: Uint8Array, type: number, size: number, content: Chunks) => Promise<void>;

/** Writes a pack again, with the `count` whole objects that `appendAll` adds after its entries. */
async function extend(
  pack: IncomingPack,
  file: PackFile,
  count: number,
  draft: PackDraft,
  appendAll: (append: Append) => Promise<void>,
): Promise<PackFile> {
  using narrow = pack.table;
  let ordinal = narrow.count;
  const table = narrow.widened(count);
  pack.table = table;
  const writer = new PackWriter(table.hash, table.count, (bytes) => draft.write(bytes), table);
  await writer.copyEntries(ordinal, file.stream(PACK_HEADER_SIZE, table.offsets[ordinal]));
  await appendAll((id, type, size, content) => {
    table.sizes[ordinal] = size;
    table.identify(ordinal++, type, id, 0);
    return writer.writeWhole(type, size, content);
  });
  await writer.finish();
  return draft.finish();
}

/** Adds the held `bases` of a thin pack's deltas, which makes it self-contained. */
export function completeThinPack(
  pack: IncomingPack,
  thin: PackFile,
  bases: readonly ObjectNumber[],
  held: PackSet,
  draft: PackDraft,
): Promise<PackFile> {
  return extend(pack, thin, bases.length, draft, async (append) => {
    for await (const batch of inBatches(held, bases)) {
      for (const base of batch)
        await append(held.rawIdOf(base), held.typeOf(base), held.sizeOf(base), held.streamObject(base));
    }
  });
}

/** Adds the empty tree as if it had been sent. A first push leaves it out, having been told that the host has it. */
export function addEmptyTree(pack: IncomingPack, file: PackFile, draft: PackDraft): Promise<PackFile> {
  pack.sentCount++;
  return extend(pack, file, 1, draft, (append) => append(fromHex(emptyTreeId(pack.table.hash)), TREE, 0, []));
}
