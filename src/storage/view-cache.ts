import { createHash } from "node:crypto";
import { utf8 } from "../git/bytes.ts";
import { MiB } from "../git/limits.ts";
import { CacheShelf } from "../runtime/isolate-cache.ts";
import type { Services } from "./services.ts";

/** A larger view would push many others out of the isolate's memory, so only the Cache API keeps it. */
const MAX_MEMORY_SIZE = 2 * MiB;
const KEEP_SECONDS = 7 * 24 * 3600;

const shelf = new CacheShelf<Uint8Array>("view", (view) => view.length);

/** All that a view is made from, with ids in place of whatever can move. */
export type ViewKey = readonly (string | number | boolean | null | undefined)[];

/**
 * Text worked out from a repository's objects, kept in the isolate's memory and in the data centre's cache.
 * Either may lose it at any time. Make one only after access is checked.
 */
export class CachedView {
  /** Differs whenever the text may. */
  readonly id: string;
  readonly #services: Services;
  readonly #address: string;

  /** The Cache API takes only addresses of the host's own `origin`. No request can reach a named cache. */
  constructor(services: Services, origin: string, repoId: string, key: ViewKey) {
    this.id = `${repoId}/${createHash("sha256").update(JSON.stringify(key)).digest("hex")}`;
    this.#services = services;
    this.#address = `${origin}/${this.id}`;
  }

  async load(make: () => Promise<string>): Promise<Uint8Array> {
    const view = await shelf.load(this.id, async () => (await this.#find()) ?? this.#keep(utf8(await make())));
    if (view.length > MAX_MEMORY_SIZE) shelf.delete(this.id);
    return view;
  }

  async #find(): Promise<Uint8Array | undefined> {
    try {
      const response = await (await caches.open("views")).match(this.#address);
      return response && new Uint8Array(await response.arrayBuffer());
    } catch (error) {
      this.#services.log.warn("view cache not read", { error });
      return undefined;
    }
  }

  #keep(view: Uint8Array): Uint8Array {
    const response = new Response(view, { headers: { "cache-control": `max-age=${KEEP_SECONDS}` } });
    const stored = caches.open("views").then((cache) => cache.put(this.#address, response));
    this.#services.waitUntil(stored.catch((error: unknown) => this.#services.log.warn("view not cached", { error })));
    return view;
  }
}
