import type { ObjectNumber } from "../../git/graph/commit-graph.ts";
import type { ObjectId } from "../../git/hash.ts";
import { MiB } from "../../git/limits.ts";
import { BLOB } from "../../git/objects/object.ts";
import { BATCH_MEMORY } from "../../git/pack/read-batch.ts";
import { inBatches } from "../../git/store/in-batches.ts";
import { reachableObjects } from "../../git/store/reachable.ts";
import { workMemory } from "../../runtime/memory-budget.ts";
import type { Repository } from "../repository.ts";
import { type LfsPointer, parseLfsPointer } from "./lfs.ts";

/** The sizes of a pointer without extensions. Looking at no other blob keeps a large history to few reads. */
const [SHORTEST, LONGEST] = [120, 150];

/** Of the pointers that `tips` reach and the repository's refs do not, the first `limit` whose ids follow `after`. */
export async function newLfsPointers(
  repository: Repository,
  tips: readonly ObjectId[],
  { after, limit }: { readonly after: string; readonly limit: number },
): Promise<LfsPointer[]> {
  using lease = await workMemory.acquire(MiB + BATCH_MEMORY + 10 * repository.objectCount);
  const graph = await repository.graph();
  const { packs } = graph;
  const reach = (ids: readonly ObjectId[]): Promise<Uint8Array> =>
    reachableObjects(
      graph,
      ids.flatMap((id) => packs.find(id) ?? []),
    );
  const [wanted, had] = [await reach(tips), await reach(repository.refs.map(({ id }) => id))];
  function* candidates(): Generator<ObjectNumber> {
    for (let object = 0; object < packs.objectCount; object++) {
      if (!wanted[object] || had[object] || packs.typeOf(object) !== BLOB) continue;
      if (packs.sizeOf(object) >= SHORTEST && packs.sizeOf(object) <= LONGEST) yield object;
    }
  }

  let first: LfsPointer[] = [];
  for await (const batch of inBatches(packs, candidates())) {
    lease.renew();
    const byOid = new Map(first.map((pointer) => [pointer.oid, pointer]));
    for (const object of batch) {
      const pointer = parseLfsPointer(await packs.readObject(object));
      if (pointer && pointer.oid > after) byOid.set(pointer.oid, pointer);
    }
    first = [...byOid.values()].sort((a, b) => (a.oid < b.oid ? -1 : 1)).slice(0, limit);
  }
  return first;
}
