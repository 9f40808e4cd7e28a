import { HASHES, type HashAlgorithm } from "../git/hash.ts";
import type { Ref } from "../git/refs.ts";
import { PackGraph } from "../git/store/pack-graph.ts";
import type { PackSet } from "../git/store/pack-set.ts";
import { Refusal } from "../runtime/refusal.ts";
import type { Remote } from "../storage/durable/remote.ts";
import { PackStorage } from "../storage/packs/pack-storage.ts";
import type { CatalogEntry } from "../storage/repo/catalog.ts";
import type { RepoInfo } from "../storage/repo/info.ts";
import type { RefQuery, Snapshot } from "../storage/repo/snapshots.ts";
import type { RepoStores } from "../storage/repo/stores.ts";
import type { Services } from "../storage/services.ts";
import { type AccessLevel, isAtLeast } from "./access.ts";

/** A repository as of one snapshot, for one request or job. Holding one implies that access was checked. */
export class Repository {
  readonly services: Services;
  readonly info: RepoInfo;
  /** Only those that were asked for. */
  readonly refs: readonly Ref[];
  readonly packs: readonly CatalogEntry[];
  readonly statuses: Snapshot["statuses"];
  readonly hash: HashAlgorithm;
  readonly stores: Remote<RepoStores>;
  readonly storage: PackStorage;
  /** What the viewer may do here. A job may do everything. */
  readonly access: AccessLevel;
  #objects: Promise<PackSet> | undefined;

  constructor(services: Services, { info, refs, packs, statuses }: Snapshot, access: AccessLevel = "admin") {
    this.access = access;
    this.services = services;
    this.info = info;
    this.refs = refs;
    this.packs = packs;
    this.statuses = statuses;
    this.hash = HASHES[info.format];
    this.stores = services.repo(info.id);
    this.storage = new PackStorage(services, info.id, this.hash);
  }

  /** For jobs, which act for no user. Undefined if the repository is gone. */
  static async byId(services: Services, id: string, refs: RefQuery = {}): Promise<Repository | undefined> {
    const snapshot = await services.repo(id).snapshots.take(refs);
    return snapshot && new Repository(services, snapshot);
  }

  get objectCount(): number {
    return this.packs.reduce((sum, { objectCount }) => sum + objectCount, 0);
  }

  allows(needed: AccessLevel): boolean {
    return isAtLeast(this.access, needed);
  }

  /** Costs one round of reads where the indexes are not cached. */
  objects(): Promise<PackSet> {
    this.#objects ??= this.storage.open(this.packs);
    return this.#objects;
  }

  async graph(): Promise<PackGraph> {
    return new PackGraph(await this.objects());
  }

  /** The same repository as it is now. Other refs come with a snapshot of their own, whose packs hold their objects. */
  async refresh(refs: RefQuery = {}): Promise<Repository> {
    const snapshot = await this.stores.snapshots.take(refs);
    if (!snapshot) throw new Refusal(404, "repository not found");
    return new Repository(this.services, snapshot, this.access);
  }
}
