import { ByteReader } from "../byte-reader.ts";
import type { Chunks, Sink } from "../bytes.ts";
import type { ProtocolVersion } from "./capabilities.ts";
import { PktReader, PktWriter } from "./pkt-line.ts";
import type { UploadSource } from "./upload-source.ts";
import { serveV0 } from "./upload-v0.ts";
import { serveV2 } from "./upload-v2.ts";

/** Answers one request to git-upload-pack. An error becomes an ERR line, which git shows. */
export async function uploadPack(
  source: UploadSource,
  version: ProtocolVersion,
  body: Chunks,
  sink: Sink,
): Promise<void> {
  const input = new PktReader(new ByteReader(body));
  const output = new PktWriter(sink);
  try {
    await (version === 2 ? serveV2 : serveV0)(source, input, output);
  } catch (error) {
    output.line(`ERR ${source.explain(error)}`);
  }
  await output.send();
}
