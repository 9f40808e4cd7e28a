import { release } from "../bytes.ts";
import { IN_MEMORY_SIZE } from "../limits.ts";
import { NO_BASE, type Ordinal } from "../pack/entry-table.ts";
import type { PackReader } from "../pack/pack-reader.ts";
import { PROGRESS_STEP, type Progress } from "../progress.ts";
import { checkObjectSize, type IncomingPack } from "./incoming-pack.ts";

const END = -1;

/**
 * Names the deltas that the scan could not, depth first from each known base, so that the base of the next one is
 * usually still cached. Deltas whose base is not in the pack stay in `pack.waiting`.
 */
export async function resolveDeltas(pack: IncomingPack, reader: PackReader, progress?: Progress): Promise<void> {
  const { table, waiting } = pack;
  const { count, bases, types, sizes } = table;
  if (pack.identifiedCount === pack.sentCount) return;

  const firstChild = new Int32Array(count).fill(END);
  const nextSibling = new Int32Array(count);
  const adopt = (child: Ordinal, base: Ordinal): void => {
    bases[child] = base;
    nextSibling[child] = firstChild[base];
    firstChild[base] = child;
  };
  for (let ordinal = 0; ordinal < count; ordinal++) {
    if (types[ordinal] === 0 && bases[ordinal] !== NO_BASE) adopt(ordinal, bases[ordinal]);
  }

  const stack: Ordinal[] = [];
  const releaseChildren = (base: Ordinal): void => {
    if (waiting.size > 0) {
      const id = table.id(base);
      for (const child of waiting.get(id) ?? []) adopt(child, base);
      waiting.delete(id);
    }
    for (let child = firstChild[base]; child !== END; child = nextSibling[child]) stack.push(child);
    firstChild[base] = END;
  };

  for (let root = 0; root < count; root++) {
    if (types[root] !== 0) releaseChildren(root);
    for (let ordinal = stack.pop(); ordinal !== undefined; ordinal = stack.pop()) {
      const type = types[bases[ordinal]];
      checkObjectSize(type, sizes[ordinal]);
      if (sizes[ordinal] > IN_MEMORY_SIZE) await pack.identifyBlob(ordinal, reader.stream(ordinal));
      else {
        const data = await reader.read(ordinal);
        pack.identify(ordinal, type, data);
        release(data);
      }
      releaseChildren(ordinal);
      if (pack.identifiedCount % PROGRESS_STEP === 0)
        await progress?.("Resolving deltas", pack.identifiedCount, pack.sentCount);
    }
  }
  release(firstChild, nextSibling);
  await progress?.("Resolving deltas", pack.sentCount, pack.sentCount);
}
