// A version 2 pack index, in big-endian words:
//
//   ff 74 4f 63, version
//   256 counts: the ids whose first byte is at most n
//   ids, sorted;  the CRC-32 of each entry;  the offset of each entry
//   the pack's checksum;  a checksum of all the above
//
// Headland writes it so that plain git can use the bucket's packs, and reads the derived index instead.
// Stored packs stay under 2 GiB, so the table of 64-bit offsets is always empty.
import { viewOf } from "../bytes.ts";
import type { EntryTable } from "./entry-table.ts";

const SIGNATURE = 0xff744f63;
const FANOUT_START = 8;
const IDS_START = FANOUT_START + 256 * 4;

export function encodeIdx(table: EntryTable, byId: Uint32Array, packChecksum: Uint8Array): Uint8Array {
  const { count, ids, hash } = table;
  const crcsStart = IDS_START + count * hash.size;
  const offsetsStart = crcsStart + count * 4;
  const trailerStart = offsetsStart + count * 4;
  const idx = new Uint8Array(trailerStart + 2 * hash.size);
  const view = viewOf(idx);
  view.setUint32(0, SIGNATURE);
  view.setUint32(4, 2);

  for (let rank = 0; rank < count; rank++) {
    const ordinal = byId[rank];
    for (let i = 0; i < hash.size; i++) idx[IDS_START + rank * hash.size + i] = ids[ordinal * hash.size + i];
    view.setUint32(crcsStart + rank * 4, table.crcs[ordinal]);
    view.setUint32(offsetsStart + rank * 4, table.offsets[ordinal]);
  }
  for (let byte = 0, rank = 0; byte < 256; byte++) {
    while (rank < count && idx[IDS_START + rank * hash.size] === byte) rank++;
    view.setUint32(FANOUT_START + byte * 4, rank);
  }

  idx.set(packChecksum, trailerStart);
  const end = trailerStart + hash.size;
  idx.set(hash.create().update(idx.subarray(0, end)).digest(), end);
  return idx;
}
