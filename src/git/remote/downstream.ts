// The client of git-receive-pack.
import { GitError, quote } from "../errors.ts";
import type { HashAlgorithm, ObjectId } from "../hash.ts";
import { FLUSH } from "../protocol/pkt-line.ts";
import type { RefUpdate } from "../refs.ts";
import { type Advertisement, agreeOn, formatsDiffer, readAdvertisement } from "./advertisement.ts";
import { Answer } from "./answer.ts";
import type { PackWriting } from "./fetch-step.ts";
import { encodePackets } from "./packets.ts";
import { RemoteFailure, type Transport } from "./transport.ts";

/** A remote to push to. */
export class Downstream {
  /** Its branches and tags. */
  readonly refs: ReadonlyMap<string, ObjectId>;
  readonly #transport: Transport;
  readonly #advertised: Advertisement;
  readonly #hash: HashAlgorithm;

  constructor(transport: Transport, advertised: Advertisement, hash: HashAlgorithm) {
    // A host that will create the repository may offer both formats.
    if (advertised.hash !== hash && !advertised.capabilities.has(`object-format=${hash.format}`))
      throw formatsDiffer(hash, advertised.hash);
    this.refs = advertised.refs?.ids ?? new Map();
    this.#transport = transport;
    this.#advertised = advertised;
    this.#hash = hash;
  }

  static async connect(transport: Transport, hash: HashAlgorithm): Promise<Downstream> {
    return new Downstream(transport, await readAdvertisement(transport.advertise("git-receive-pack", 0)), hash);
  }

  offers(capability: "ofs-delta" | "delete-refs" | "no-thin"): boolean {
    return this.#advertised.capabilities.has(capability);
  }

  /** Returns why each ref that did not move was refused, by its name. */
  async push(updates: readonly RefUpdate[], writePack: PackWriting): Promise<Map<string, string>> {
    const { zero, format } = this.#hash;
    const agreed = agreeOn(this.#advertised, ["report-status", "side-band-64k", "quiet", `object-format=${format}`]);
    if (!agreed.includes("report-status")) throw new GitError("the remote is too old: it does not offer report-status");
    // Deletions come first, so that one push can turn a ref's name into a folder.
    const commands = updates
      .toSorted((a, b) => Number(a.after !== null) - Number(b.after !== null))
      .map(({ name, before, after }) => `${before ?? zero} ${after ?? zero} ${name}`);
    const header = await encodePackets([...commands.with(0, `${commands[0]}\0 ${agreed.join(" ")}`), FLUSH]);
    await using answer = new Answer(
      this.#transport.request("git-receive-pack", 0, async (sink) => {
        await sink(header);
        if (updates.some(({ after }) => after !== null)) await writePack(sink);
      }),
    );
    await using report = agreed.includes("side-band-64k") ? new Answer(answer.data()) : answer;
    return await readReport(report, updates);
  }
}

async function readReport(report: Answer, updates: readonly RefUpdate[]): Promise<Map<string, string>> {
  const unpack = (await report.line()) ?? "";
  if (unpack !== "unpack ok")
    throw new RemoteFailure(`the remote did not take the pack: ${quote(unpack.replace(/^unpack /, ""))}`);
  const refused = new Map(updates.map(({ name }) => [name, "the remote did not say what became of it"]));
  for await (const line of report.lines()) {
    const [status, name, ...reason] = line.split(" ");
    if (status === "ok") refused.delete(name);
    else if (refused.has(name)) refused.set(name, quote(reason.join(" ")));
  }
  return refused;
}
