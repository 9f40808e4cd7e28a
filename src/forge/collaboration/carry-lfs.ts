import type { ObjectNumber } from "../../git/graph/commit-graph.ts";
import { BLOB } from "../../git/objects/object.ts";
import { inBatches } from "../../git/store/in-batches.ts";
import { lfsKey, lfsPrefix } from "../../storage/repo/transfer/lfs-keys.ts";
import type { Repository } from "../repository.ts";
import { lfsObjectSize, MAX_POINTER_SIZE, parseLfsPointer } from "../transfer/lfs.ts";

async function hasLfsFiles({ services, info }: Repository): Promise<boolean> {
  for await (const { objects } of services.bucket.list({ prefix: lfsPrefix(info.id), limit: 1 }))
    if (objects.length > 0) return true;
  return false;
}

/** Copies the LFS files that some of a fork's objects point to. Without them, a merge would bring only the pointers. */
export async function carryLfsFiles(fork: Repository, target: Repository, objects: Uint32Array): Promise<void> {
  const packs = await fork.objects();
  const isSmallBlob = (object: ObjectNumber): boolean =>
    packs.typeOf(object) === BLOB && packs.sizeOf(object) <= MAX_POINTER_SIZE;
  const candidates = objects.filter(isSmallBlob);
  if (candidates.length === 0 || !(await hasLfsFiles(fork))) return;
  for await (const batch of inBatches(packs, candidates)) {
    for (const object of batch) {
      const pointer = parseLfsPointer(await packs.readObject(object));
      if (pointer) await copyFile(fork, target, pointer.oid);
    }
  }
}

async function copyFile(fork: Repository, target: Repository, oid: string): Promise<void> {
  const { bucket } = fork.services;
  const [size, held] = await Promise.all([lfsObjectSize(fork, oid), lfsObjectSize(target, oid)]);
  if (size === undefined || held !== undefined) return;
  await bucket.putStream(lfsKey(target.info.id, oid), size, () => bucket.stream(lfsKey(fork.info.id, oid), 0, size));
}
