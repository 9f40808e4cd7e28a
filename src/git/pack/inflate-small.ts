// RFC 1950 and 1951, for the small entries that make up most of a pack. Setting up a native zlib stream costs
// several times more than inflating one of those, and leaves garbage. This accepts only streams that zlib accepts;
// whatever it declines goes to zlib, which has the last word.

const MAX_CODE_LENGTH = 15;
const END_OF_BLOCK = 256;
const CODE_LENGTH_ORDER = Uint8Array.of(16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15);
const LENGTH_EXTRA = Uint8Array.from({ length: 29 }, (_, i) => (i < 8 || i === 28 ? 0 : (i >> 2) - 1));
const LENGTH_BASE = Uint16Array.from(LENGTH_EXTRA, (extra, i) =>
  i === 28 ? 258 : 3 + (i < 8 ? i : (4 + (i & 3)) << extra),
);
const DISTANCE_EXTRA = Uint8Array.from({ length: 30 }, (_, i) => (i < 4 ? 0 : (i >> 1) - 1));
const DISTANCE_BASE = Uint16Array.from(DISTANCE_EXTRA, (extra, i) => 1 + (i < 4 ? i : (2 + (i & 1)) << extra));
const REVERSED_BYTES = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number.parseInt([...byte.toString(2).padStart(8, "0")].reverse().join(""), 2),
);

const counts = new Uint16Array(MAX_CODE_LENGTH + 1);
const nextCodes = new Uint16Array(MAX_CODE_LENGTH + 1);

/** A Huffman code as a table from the next bits of the input to `symbol << 4 | code length`; zero is no code. */
class Code {
  readonly table: Uint16Array;
  mask = 0;

  constructor(maxLength: number) {
    this.table = new Uint16Array(1 << maxLength);
  }

  /** False unless the lengths make a complete code or, where `mayBeSparse`, one of a single bit or none. */
  build(lengths: Uint8Array, start: number, end: number, mayBeSparse: boolean): boolean {
    const { table } = this;
    for (let length = 0; length <= MAX_CODE_LENGTH; length++) counts[length] = 0;
    for (let i = start; i < end; i++) counts[lengths[i]]++;
    let longest = 1;
    let unused = 1;
    for (let length = 1, code = 0; length <= MAX_CODE_LENGTH; length++) {
      unused = unused * 2 - counts[length];
      if (unused < 0) return false;
      if (counts[length] > 0) longest = length;
      nextCodes[length] = code;
      code = (code + counts[length]) << 1;
    }
    if (unused > 0 && !(mayBeSparse && longest === 1)) return false;
    const size = 1 << longest;
    this.mask = size - 1;
    table[0] = table[1] = 0;
    for (let i = start; i < end; i++) {
      const length = lengths[i];
      if (length === 0) continue;
      const code = nextCodes[length]++;
      const reversed = ((REVERSED_BYTES[code & 255] << 8) | REVERSED_BYTES[code >> 8]) >> (16 - length);
      const entry = ((i - start) << 4) | length;
      for (let slot = reversed; slot < size; slot += 1 << length) table[slot] = entry;
    }
    return true;
  }
}

function fixedCode(count: number, lengthOf: (symbol: number) => number): Code {
  const code = new Code(9);
  code.build(
    Uint8Array.from({ length: count }, (_, symbol) => lengthOf(symbol)),
    0,
    count,
    false,
  );
  return code;
}

const FIXED_LITERALS = fixedCode(288, (symbol) => (symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : 8));
const FIXED_DISTANCES = fixedCode(32, () => 5);

class Inflater {
  #input: Uint8Array = new Uint8Array(0);
  /** Counted in bits. Reads past the input give zeros, and are caught when the stream ends. */
  #position = 0;
  #written = 0;
  readonly #lengths = new Uint8Array(286 + 30);
  readonly #lengthCode = new Code(7);
  readonly #literals = new Code(MAX_CODE_LENGTH);
  readonly #distances = new Code(MAX_CODE_LENGTH);

  run(input: Uint8Array, start: number, output: Uint8Array): number {
    const [method, flags] = [input[start], input[start + 1]];
    if ((method & 0x8f) !== 8 || (method * 256 + flags) % 31 !== 0 || flags & 0x20) return -1;
    this.#input = input.subarray(start);
    this.#position = 16;
    this.#written = 0;
    const end = this.#readBlocks(output) ? (this.#position + 7) >> 3 : Number.POSITIVE_INFINITY;
    this.#input = this.#lengths;
    const at = start + end;
    if (at + 4 > input.length || this.#written !== output.length) return -1;
    const checksum = (input[at] << 24) | (input[at + 1] << 16) | (input[at + 2] << 8) | input[at + 3];
    return checksum === adler32(output) ? at + 4 : -1;
  }

  #readBlocks(output: Uint8Array): boolean {
    for (let blocks = 0; blocks < 64; blocks++) {
      const isLast = this.#bits(1) === 1;
      const type = this.#bits(2);
      const isGood =
        type === 0
          ? this.#copyStored(output)
          : type === 1
            ? this.#decode(FIXED_LITERALS, FIXED_DISTANCES, output)
            : type === 2 && this.#readCodes() && this.#decode(this.#literals, this.#distances, output);
      if (!isGood || isLast) return isGood;
    }
    return false;
  }

  #bits(count: number): number {
    const value = peek(this.#input, this.#position) & ((1 << count) - 1);
    this.#position += count;
    return value;
  }

  #copyStored(output: Uint8Array): boolean {
    this.#position = (this.#position + 7) & ~7;
    const length = this.#bits(16);
    if ((length ^ this.#bits(16)) !== 0xffff || this.#written + length > output.length) return false;
    const start = this.#position >> 3;
    output.set(this.#input.subarray(start, start + length), this.#written);
    this.#written += length;
    this.#position += length * 8;
    return true;
  }

  #readCodes(): boolean {
    const lengths = this.#lengths;
    const literalCount = this.#bits(5) + 257;
    const total = literalCount + this.#bits(5) + 1;
    const given = this.#bits(4) + 4;
    if (literalCount > 286 || total - literalCount > 30) return false;
    for (let i = 0; i < CODE_LENGTH_ORDER.length; i++) lengths[CODE_LENGTH_ORDER[i]] = i < given ? this.#bits(3) : 0;
    if (!this.#lengthCode.build(lengths, 0, CODE_LENGTH_ORDER.length, false)) return false;

    const { table, mask } = this.#lengthCode;
    for (let i = 0; i < total; ) {
      const entry = table[peek(this.#input, this.#position) & mask];
      const symbol = entry >> 4;
      this.#position += entry & 15;
      if (symbol < 16) {
        lengths[i++] = symbol;
        continue;
      }
      const end = i + (symbol === 16 ? 3 + this.#bits(2) : symbol === 17 ? 3 + this.#bits(3) : 11 + this.#bits(7));
      if (end > total || (symbol === 16 && i === 0)) return false;
      for (const repeated = symbol === 16 ? lengths[i - 1] : 0; i < end; i++) lengths[i] = repeated;
    }
    return (
      lengths[END_OF_BLOCK] > 0 &&
      this.#literals.build(lengths, 0, literalCount, false) &&
      this.#distances.build(lengths, literalCount, total, true)
    );
  }

  #decode({ table, mask }: Code, distances: Code, output: Uint8Array): boolean {
    const input = this.#input;
    let position = this.#position;
    let written = this.#written;
    for (;;) {
      const bits = peek(input, position);
      const entry = table[bits & mask];
      const symbol = entry >> 4;
      position += entry & 15;
      if (symbol < END_OF_BLOCK) {
        if (written === output.length) return false;
        output[written++] = symbol;
        continue;
      }
      if (symbol === END_OF_BLOCK) break;
      const lengthCode = symbol - 257;
      if (lengthCode >= LENGTH_BASE.length) return false;
      const end = written + LENGTH_BASE[lengthCode] + ((bits >> (entry & 15)) & ((1 << LENGTH_EXTRA[lengthCode]) - 1));
      position += LENGTH_EXTRA[lengthCode];

      const distanceEntry = distances.table[peek(input, position) & distances.mask];
      const distanceCode = distanceEntry >> 4;
      if (distanceEntry === 0 || distanceCode >= DISTANCE_BASE.length) return false;
      position += distanceEntry & 15;
      const distance =
        DISTANCE_BASE[distanceCode] + (peek(input, position) & ((1 << DISTANCE_EXTRA[distanceCode]) - 1));
      position += DISTANCE_EXTRA[distanceCode];
      if (distance > written || end > output.length) return false;
      for (; written < end; written++) output[written] = output[written - distance];
    }
    this.#position = position;
    this.#written = written;
    return true;
  }
}

/** At least the next 25 bits. */
function peek(input: Uint8Array, position: number): number {
  const at = position >> 3;
  if (at + 3 < input.length)
    return (input[at] | (input[at + 1] << 8) | (input[at + 2] << 16) | (input[at + 3] << 24)) >> (position & 7);
  // Only the four bytes of the checksum may lie here.
  return 0;
}

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  // Over this many bytes the sums stay within 31 bits.
  for (let at = 0; at < bytes.length; low %= 65_521, high %= 65_521) {
    for (const end = Math.min(bytes.length, at + 2048); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
  }
  return (high << 16) | low;
}

const inflater = new Inflater();

/** Fills `output` exactly from the zlib stream at `start`, and returns where that stream ends; or -1. */
export function inflateSmall(input: Uint8Array, start: number, output: Uint8Array): number {
  return inflater.run(input, start, output);
}
