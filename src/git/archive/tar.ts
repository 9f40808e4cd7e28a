// POSIX tar, byte for byte as `git archive` writes it. Each member is a header block and its content, padded to
// a block. What does not fit the header goes before it, in a pax member of "<length> <key>=<value> LF" records.
//
//   0 name  100 mode  108 uid  116 gid  124 size  136 time  148 checksum  156 type  157 link target
//   257 "ustar" NUL "00"  265 user  297 group  329 device major  337 device minor  345 folder of the name
import { collect, concat, NO_BYTES, utf8 } from "../bytes.ts";
import { MODES } from "../objects/tree.ts";
import { chunksOf, type Member, type Origin } from "./member.ts";

const BLOCK = 512;
const RECORD = 20 * BLOCK;
const NAME_BYTES = 100;
const FOLDER_BYTES = 155;
const SLASH = 0x2f;
const MAX_OCTAL = 8 ** 11 - 1;

interface Header {
  readonly name: Uint8Array;
  readonly type: string;
  readonly permissions: number;
  readonly size?: number;
  readonly folder?: Uint8Array;
  readonly target?: Uint8Array;
}

const KINDS: Readonly<Record<number, Pick<Header, "type" | "permissions">>> = {
  [MODES.file]: { type: "0", permissions: 0o664 },
  [MODES.executable]: { type: "0", permissions: 0o775 },
  [MODES.symlink]: { type: "2", permissions: 0o777 },
  [MODES.tree]: { type: "5", permissions: 0o775 },
};

export async function* writeTar(members: AsyncIterable<Member>, origin: Origin): AsyncGenerator<Uint8Array> {
  let written = 0;
  for await (const chunk of writeMembers(members, origin)) {
    written += chunk.length;
    yield chunk;
  }
  yield new Uint8Array(2 * BLOCK + padding(written + 2 * BLOCK, RECORD).length);
}

async function* writeMembers(members: AsyncIterable<Member>, { id, time }: Origin): AsyncGenerator<Uint8Array> {
  yield paxMember("pax_global_header", "g", [paxRecord("comment", utf8(id))], time);
  for await (const member of members) {
    const target = member.mode === MODES.symlink ? await collect(chunksOf(member)) : undefined;
    yield* headersOf(member, target, time);
    if (target) continue;
    yield* chunksOf(member);
    yield padding(member.size, BLOCK);
  }
}

function* headersOf(
  { id, name, mode, size }: Member,
  target: Uint8Array | undefined,
  time: number,
): Generator<Uint8Array> {
  const records: Uint8Array[] = [];
  const overflow = (key: string, value: Uint8Array, placeholder: string): Uint8Array => {
    records.push(paxRecord(key, value));
    return utf8(placeholder);
  };
  const header: Header = {
    ...KINDS[mode],
    ...(splitName(name) ?? { name: overflow("path", name, `${id}.data`) }),
    size: target ? 0 : size,
    target: target && target.length > NAME_BYTES ? overflow("linkpath", target, `see ${id}.paxheader`) : target,
  };
  if (records.length > 0) yield paxMember(`${id}.paxheader`, "x", records, time);
  yield encodeHeader(header, time);
}

/** A name as the header's two fields, if it fits them. */
function splitName(name: Uint8Array): Pick<Header, "name" | "folder"> | undefined {
  if (name.length <= NAME_BYTES) return { name };
  const cut = name.lastIndexOf(SLASH, Math.min(FOLDER_BYTES, name.length - 1) - 1);
  const fits = cut > 0 && name.length - cut - 1 <= NAME_BYTES;
  return fits ? { folder: name.subarray(0, cut), name: name.subarray(cut + 1) } : undefined;
}

/** A record's length counts its own digits. */
function paxRecord(key: string, value: Uint8Array): Uint8Array {
  const rest = ` ${key}=\n`.length + value.length;
  const length = rest + String(rest + String(rest).length).length;
  return concat([utf8(`${length} ${key}=`), value, utf8("\n")]);
}

function paxMember(name: string, type: string, records: readonly Uint8Array[], time: number): Uint8Array {
  const body = concat(records);
  const header = encodeHeader({ name: utf8(name), type, permissions: 0o666, size: body.length }, time);
  return concat([header, body, padding(body.length, BLOCK)]);
}

function encodeHeader({ name, type, permissions, size = 0, folder, target }: Header, time: number): Uint8Array {
  const block = new Uint8Array(BLOCK);
  const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, "0")}\0`;
  const zero = octal(0, 7);
  const numbers = octal(permissions, 7) + zero + zero + octal(size, 11) + octal(Math.min(time, MAX_OCTAL), 11);
  const owner = "root".padEnd(32, "\0");
  block.set(name);
  // The checksum is summed with spaces in its own place.
  block.set(utf8(numbers + " ".repeat(8) + type), 100);
  block.set(target ?? NO_BYTES, 157);
  block.set(utf8(`ustar\u{0}00${owner}${owner}${zero}${zero}`), 257);
  block.set(folder ?? NO_BYTES, 345);
  const checksum = block.reduce((sum, byte) => sum + byte, 0);
  block.set(utf8(octal(checksum, 7)), 148);
  return block;
}

function padding(length: number, unit: number): Uint8Array {
  return new Uint8Array((unit - (length % unit)) % unit);
}
