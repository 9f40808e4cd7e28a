import { recoveryKey } from "../../storage/keys.ts";
import type { Services } from "../../storage/services.ts";
import { Repository } from "../repository.ts";

const RECOVERY_VERSION = 1;

/** Writes beside the packs all that plain git needs to rebuild the repository from the bucket alone. */
export async function saveRecoveryCopy(services: Services, repoId: string): Promise<void> {
  const repository = await Repository.byId(services, repoId, { prefixes: [""] });
  if (!repository) return;
  const { info, refs, packs } = repository;
  const copy = {
    version: RECOVERY_VERSION,
    saved_at: new Date(services.now()).toISOString(),
    owner: info.owner,
    name: info.name,
    private: info.isPrivate,
    object_format: info.format,
    head: info.head,
    packs: packs.map(({ id }) => `pack-${id}`),
    refs: Object.fromEntries(refs.map(({ name, id }) => [name, id])),
  };
  await services.bucket.put(recoveryKey(repoId), JSON.stringify(copy));
}
