/** Replaces each value by its rank less the mean rank. Ties share theirs, and NaN stays. */
export function rank(values: Float64Array, scratch = new BigUint64Array(values.length)): void {
  const order = sortedIndices(values, scratch);
  for (let start = 0, end = 0; start < order.length; start = end) {
    const value = values[order[start]];
    while (end < order.length && values[order[end]] === value) end++;
    for (let at = start; at < end; at++) values[order[at]] = (start + end - order.length) / 2;
  }
}

/**
 * A sort with a comparator is many times slower than the built-in sort of integers. So each value's bits, made to run in
 * numeric order, give up their last few to its index; only values that agree in all the rest need comparing afterwards.
 */
export function sortedIndices(values: Float64Array, scratch: BigUint64Array): Uint32Array {
  const bits = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const packed = new Int32Array(scratch.buffer);
  const indexMask = -1 >>> Math.clz32(values.length);
  let count = 0;
  for (let index = 0; index < values.length; index++) {
    if (Number.isNaN(values[index])) continue;
    const negative = bits[2 * index + 1] >> 31;
    packed[2 * count] = ((bits[2 * index] ^ negative) & ~indexMask) | index;
    packed[2 * count + 1] = bits[2 * index + 1] ^ (negative | (1 << 31));
    count++;
  }
  scratch.subarray(0, count).sort();

  // The indices are written over the part that has been read.
  const order = new Uint32Array(scratch.buffer, 0, count);
  for (let start = 0, end = 0; start < count; start = end) {
    const [low, high] = [packed[2 * start] & ~indexMask, packed[2 * start + 1]];
    let isInOrder = true;
    for (; end < count && packed[2 * end + 1] === high && (packed[2 * end] & ~indexMask) === low; end++) {
      order[end] = packed[2 * end] & indexMask;
      if (end > start && values[order[end]] < values[order[end - 1]]) isInOrder = false;
    }
    if (!isInOrder) order.subarray(start, end).sort((a, b) => values[a] - values[b]);
  }
  return order;
}

/** Spearman's coefficient of two ranked columns with NaN in the same places; 0 where either is constant. */
export function rankCorrelation(a: Float64Array, b: Float64Array): number {
  let [both, first, second] = [0, 0, 0];
  for (let index = 0; index < a.length; index++) {
    if (Number.isNaN(a[index])) continue;
    both += a[index] * b[index];
    first += a[index] * a[index];
    second += b[index] * b[index];
  }
  return first > 0 && second > 0 ? Math.max(-1, Math.min(1, both / Math.sqrt(first * second))) : 0;
}
