import { ByteReader } from "../byte-reader.ts";
import { fromUtf8 } from "../bytes.ts";
import { GitError, quote } from "../errors.ts";
import { decodeName } from "../objects/name.ts";
import { FLUSH, type Marker, PktReader } from "../protocol/pkt-line.ts";
import { BANDS } from "../protocol/side-band.ts";
import { RemoteFailure } from "./transport.ts";

export function shallowRemote(): GitError {
  return new GitError("the remote is a shallow clone: run 'git fetch --unshallow' there first");
}

function reported(message: string): RemoteFailure {
  return new RemoteFailure(`the remote says ${quote(message.trim())}`);
}

/** Every answer ends in a flush, and nothing is read past it. */
async function* whole(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield* chunks;
  throw new RemoteFailure("the remote's answer was cut short");
}

/** A remote's answer, as packets. */
export class Answer implements AsyncDisposable {
  readonly #bytes: ByteReader;
  readonly #packets: PktReader;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#bytes = new ByteReader(whole(chunks));
    this.#packets = new PktReader(this.#bytes);
  }

  /** Undefined at the end of a section. */
  async line(): Promise<string | undefined> {
    const packet = await this.#packet();
    return typeof packet === "symbol" ? undefined : textOf(packet);
  }

  /** The rest of the section. */
  async *lines(): AsyncGenerator<string> {
    for (let line = await this.line(); line !== undefined; line = await this.line()) yield line;
  }

  /** The side-band's data, up to the next flush. Acknowledgments and section headers before it are passed over. */
  async *data(): AsyncGenerator<Uint8Array> {
    for (let packet = await this.#packet(); packet !== FLUSH; packet = await this.#packet()) {
      if (typeof packet === "symbol" || packet[0] === BANDS.message) continue;
      if (packet[0] === BANDS.data) yield packet.subarray(1);
      else if (packet[0] === BANDS.error) throw reported(fromUtf8(packet.subarray(1)));
      else if (textOf(packet).startsWith("shallow ")) throw shallowRemote();
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#bytes.close();
  }

  async #packet(): Promise<Uint8Array | Marker> {
    return (await this.#packets.packet()) ?? FLUSH;
  }
}

function textOf(packet: Uint8Array): string {
  const line = decodeName(packet).replace(/\n$/, "");
  if (line.startsWith("ERR ")) throw reported(line.slice("ERR ".length));
  return line;
}
