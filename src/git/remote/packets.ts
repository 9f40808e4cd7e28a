import { collect } from "../bytes.ts";
import { type Marker, PktWriter } from "../protocol/pkt-line.ts";

/** A request's lines and markers as pkt-lines. */
export async function encodePackets(packets: Iterable<string | Marker>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  const output = new PktWriter(async (bytes) => void parts.push(bytes));
  for (const packet of packets) {
    if (typeof packet === "string") output.line(packet);
    else output.marker(packet);
  }
  await output.send();
  return collect(parts);
}
