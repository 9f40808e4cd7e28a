import type { Chunks, Sink } from "../git/bytes.ts";
import { KiB } from "../git/limits.ts";
import type { ProtocolVersion } from "../git/protocol/capabilities.ts";
import { uploadPack } from "../git/protocol/upload-pack.ts";
import type { UploadSource } from "../git/protocol/upload-source.ts";
import { type Lease, workMemory } from "../runtime/memory-budget.ts";
import { Refusal } from "../runtime/refusal.ts";
import { explain } from "./explain.ts";
import type { Repository } from "./repository.ts";

/** Buffers and, for each object, the flags of the plan and the places of the pack. */
function memoryFor({ objectCount }: Repository): number {
  return 768 * KiB + 20 * objectCount;
}

/** Answers one request to git-upload-pack, from someone who may read. */
export async function serveFetch(
  repository: Repository,
  version: ProtocolVersion,
  body: Chunks,
  sink: Sink,
): Promise<void> {
  let lease: Lease | undefined;
  const source: UploadSource = {
    hash: repository.hash,
    listRefs: async (prefixes) => {
      const { info, refs } = await repository.refresh({ prefixes });
      return { head: info.head, refs };
    },
    openGraph: async () => {
      lease = await workMemory.acquire(memoryFor(repository));
      return repository.graph();
    },
    explain: (error) => {
      // Nothing has been sent before there is a lease, so the answer can still be a status.
      if (error instanceof Refusal && !lease) throw error;
      return explain(repository.services.log, error);
    },
  };
  try {
    await uploadPack(source, version, body, (bytes) => {
      lease?.renew();
      return sink(bytes);
    });
  } finally {
    lease?.[Symbol.dispose]();
  }
}
