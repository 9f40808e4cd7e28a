// A zip file, as in PKWARE's APPNOTE. Numbers are little-endian.
//
//   (local header, name, data, [descriptor])*   (central header, name, extras)*   [zip64 end, locator]   end
//
// A streamed member's checksum and sizes are not known until its end, so they follow it in a descriptor.
import { isUtf8 } from "node:buffer";
import { crc32, createDeflateRaw, deflateRawSync } from "node:zlib";
import { concat, NO_BYTES, utf8 } from "../bytes.ts";
import { MODES } from "../objects/tree.ts";
import { transform } from "../pack/zlib.ts";
import type { Member, Origin } from "./member.ts";

const SIGNATURES = {
  local: 0x04034b50,
  descriptor: 0x08074b50,
  central: 0x02014b50,
  end64: 0x06064b50,
  locator: 0x07064b50,
  end: 0x06054b50,
} as const;
const STORED = 0;
const DEFLATED = 8;
const HAS_DESCRIPTOR = 1 << 3;
const NAME_IS_UTF8 = 1 << 11;
const VERSION = 20;
const VERSION_64 = 45;
const MADE_ON_UNIX = 3 << 8;
const DOS_FOLDER = 0x10;
const MAX_16 = 0xffff;
const MAX_32 = 0xffffffff;

/** How a member's content was written. */
interface Packing {
  readonly method: number;
  readonly flags: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
}

export async function* writeZip(members: AsyncIterable<Member>, { id, time }: Origin): AsyncGenerator<Uint8Array> {
  const directory: Uint8Array[] = [];
  let offset = 0;
  const counted = (chunk: Uint8Array): Uint8Array => {
    offset += chunk.length;
    return chunk;
  };
  for await (const member of members) {
    const start = offset;
    const { content } = member;
    const packing = yield* content instanceof Uint8Array
      ? writeWhole(member, content, time, counted)
      : writeStreamed(member, content, time, counted);
    directory.push(centralHeader(member, packing, time, start));
  }
  const directoryStart = offset;
  for (const header of directory) yield counted(header);
  yield endRecords(directory.length, directoryStart, offset, utf8(id));
}

type Counter = (chunk: Uint8Array) => Uint8Array;

function* writeWhole(member: Member, data: Uint8Array, time: number, counted: Counter): Generator<Uint8Array, Packing> {
  const deflated = data.length > 0 && member.mode !== MODES.symlink ? deflateRawSync(data) : data;
  const [method, packed] = deflated.length < data.length ? [DEFLATED, deflated] : [STORED, data];
  const packing = { method, flags: 0, crc: crc32(data), packedSize: packed.length, size: data.length };
  yield counted(localHeader(member, packing, time));
  yield counted(packed);
  return packing;
}

async function* writeStreamed(
  member: Member,
  chunks: AsyncIterable<Uint8Array>,
  time: number,
  counted: Counter,
): AsyncGenerator<Uint8Array, Packing> {
  const packing = { method: DEFLATED, flags: HAS_DESCRIPTOR, crc: 0, packedSize: 0, size: 0 };
  yield counted(localHeader(member, packing, time));
  async function* checksummed(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      if (chunk.length > 0) packing.crc = crc32(chunk, packing.crc);
      packing.size += chunk.length;
      yield chunk;
    }
  }
  for await (const chunk of transform(createDeflateRaw(), checksummed())) {
    packing.packedSize += chunk.length;
    yield counted(chunk);
  }
  yield counted(fields([4, SIGNATURES.descriptor], [4, packing.crc], [4, packing.packedSize], [4, packing.size]));
  return packing;
}

function localHeader({ name }: Member, packing: Packing, time: number): Uint8Array {
  const extra = timestampExtra(time);
  return concat([fields([4, SIGNATURES.local], ...commonFields(name, packing, time, extra)), name, extra]);
}

function centralHeader({ name, mode }: Member, packing: Packing, time: number, offset: number): Uint8Array {
  const farOffset = offset < MAX_32 ? NO_BYTES : fields([2, 1], [2, 8], [8, offset]);
  const extra = concat([timestampExtra(time), farOffset]);
  const unixMode = mode === MODES.tree ? mode | 0o755 : mode === MODES.symlink ? mode | 0o777 : mode;
  const header = fields(
    [4, SIGNATURES.central],
    [2, MADE_ON_UNIX | VERSION_64],
    ...commonFields(name, packing, time, extra),
    [6, 0], // No comment, the first disk, and no hint of text or binary.
    [2, mode === MODES.tree ? DOS_FOLDER : 0],
    [2, unixMode],
    [4, Math.min(offset, MAX_32)],
  );
  return concat([header, name, extra]);
}

function commonFields(name: Uint8Array, packing: Packing, time: number, extra: Uint8Array): Field[] {
  return [
    [2, VERSION],
    [2, packing.flags | (isUtf8(name) ? NAME_IS_UTF8 : 0)],
    [2, packing.method],
    [4, dosTime(time)],
    [4, packing.crc],
    [4, packing.packedSize],
    [4, packing.size],
    [2, name.length],
    [2, extra.length],
  ];
}

function endRecords(count: number, start: number, end: number, comment: Uint8Array): Uint8Array {
  const size = end - start;
  const shortCount: Field = [2, Math.min(count, MAX_16)];
  const plain = fields(
    [4, SIGNATURES.end],
    [4, 0],
    shortCount,
    shortCount,
    [4, size],
    [4, Math.min(start, MAX_32)],
    [2, comment.length],
  );
  if (count < MAX_16 && start < MAX_32) return concat([plain, comment]);
  const body = fields([2, VERSION_64], [2, VERSION_64], [8, 0], [8, count], [8, count], [8, size], [8, start]);
  const locator = fields([4, SIGNATURES.locator], [4, 0], [8, end], [4, 1]);
  return concat([fields([4, SIGNATURES.end64], [8, body.length]), body, locator, plain, comment]);
}

/** The "UT" extra field: the time of modification in seconds, free of the DOS field's zone and rounding. */
function timestampExtra(time: number): Uint8Array {
  return fields([2, 0x5455], [2, 5], [1, 1], [4, Math.min(time, MAX_32)]);
}

function dosTime(time: number): number {
  const date = new Date(Math.min(Math.max(time * 1000, Date.UTC(1980, 0)), Date.UTC(2107, 0)));
  const day = ((date.getUTCFullYear() - 1980) << 9) | ((date.getUTCMonth() + 1) << 5) | date.getUTCDate();
  return day * 0x10000 + ((date.getUTCHours() << 11) | (date.getUTCMinutes() << 5) | (date.getUTCSeconds() >> 1));
}

type Field = readonly [bytes: number, value: number];

function fields(...list: Field[]): Uint8Array {
  const bytes: number[] = [];
  for (const [length, value] of list) for (let i = 0; i < length; i++) bytes.push(Math.floor(value / 256 ** i) % 256);
  return Uint8Array.from(bytes);
}
