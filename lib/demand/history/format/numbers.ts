// Numbers as bytes. A whole number is a varint (LEB128): seven bits to a byte, the lowest first.
import { InputError } from '../../../vocabulary/errors.js';

/** In the code of an amount: eight bytes of a double follow. */
const DOUBLE = 1;
const LARGEST_SHORT = 2 ** 40;
const double = new DataView(new ArrayBuffer(8));

export function damagedHistory(cause?: unknown): InputError {
  return new InputError({ key: 'log', message: 'the demand history is damaged. Store the export again.' }, { cause });
}

export class NumberWriter {
  #bytes = new Uint8Array(1024);
  length = 0;

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  whole(value: number): void {
    // Room for a varint, and for a double after it.
    if (this.length + 16 > this.#bytes.length) {
      const larger = new Uint8Array(2 * this.#bytes.length);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.#bytes[this.length++] = (rest % 128) + 128;
    this.#bytes[this.length++] = rest;
  }

  /** Any number, exactly. Whole numbers have even codes, and thousandths odd ones. */
  amount(value: number): void {
    const isShort = value >= 0 && value < LARGEST_SHORT;
    if (isShort && Number.isInteger(value)) this.whole(2 * value);
    else if (isShort && Math.round(value * 1000) / 1000 === value) this.whole(2 * Math.round(value * 1000) + 1);
    else {
      this.whole(DOUBLE);
      double.setFloat64(0, value);
      for (let at = 0; at < 8; at++) this.#bytes[this.length++] = double.getUint8(at);
    }
  }
}

export class NumberReader {
  readonly #bytes: Uint8Array;
  readonly #end: number;
  #at: number;

  constructor(bytes: Uint8Array, from = 0, end = bytes.length) {
    this.#bytes = bytes;
    this.#at = from;
    this.#end = Math.min(end, bytes.length);
  }

  get isDone(): boolean {
    return this.#at >= this.#end;
  }

  whole(): number {
    let byte = this.#byte();
    if (byte < 128) return byte;
    let value = byte - 128;
    for (let weight = 128; byte >= 128; weight *= 128) {
      if (weight > 2 ** 49) throw damagedHistory();
      byte = this.#byte();
      value += (byte & 127) * weight;
    }
    return value;
  }

  amount(): number {
    const code = this.whole();
    if (code !== DOUBLE) return code % 2 === 0 ? code / 2 : (code - 1) / 2000;
    for (let at = 0; at < 8; at++) double.setUint8(at, this.#byte());
    return double.getFloat64(0);
  }

  #byte(): number {
    if (this.#at >= this.#end) throw damagedHistory();
    return this.#bytes[this.#at++];
  }
}
