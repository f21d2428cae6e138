/** Numbers in a slab. A list of more than an eighth of that gets its own memory. */
const SLAB = 8192;

let slab = new ArrayBuffer(8 * SLAB);
let used = 0;

/** A new list of zeros. Short ones are cut from a shared slab, which is several times as quick as asking for memory. */
export function zeros(length: number): Float64Array {
  if (length > SLAB / 8) return new Float64Array(length);
  if (used + length > SLAB) [slab, used] = [new ArrayBuffer(8 * SLAB), 0];
  used += length;
  return new Float64Array(slab, 8 * (used - length), length);
}
