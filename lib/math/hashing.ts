// Randomness without state: each value is a function of a key and a counter, so any one can be had alone. Stored sweeps
// rebuild their scenarios from these functions, so their values must never change.

/** MurmurHash3's finaliser (Austin Appleby, public domain): a bijection of 32 bits in which each bit moves all. */
export function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** 32 random bits. */
export function hash(key: number, counter: number): number {
  return mix(mix(counter + 0x9e3779b9) ^ key) >>> 0;
}

/** The key of one of a seed's independent streams. A seed may have up to 53 bits. */
export function streamKey(seed: number, stream: number): number {
  return hash(hash(hash(0, Math.floor(seed / 2 ** 32)), seed >>> 0), stream);
}

/** 32 bits as a number strictly between 0 and 1. */
export function toUnit(bits: number): number {
  return ((bits >>> 0) + 0.5) / 2 ** 32;
}

const FEISTEL_ROUNDS = 6;

/**
 * A random permutation of 0 … size − 1 that is never written down. A Feistel network permutes the next power of two,
 * and is applied again until the result lies in range (Black and Rogaway's cycle walking).
 */
export function permutation(size: number, key: number): (index: number) => number {
  const bits = Math.max(6, Math.ceil(Math.log2(size)));
  const lowBits = bits >> 1;
  const [lowMask, highMask] = [2 ** lowBits - 1, 2 ** (bits - lowBits) - 1];
  const keys = Int32Array.from({ length: FEISTEL_ROUNDS }, (_, round) => hash(key, round));
  return (index) => {
    let value = index;
    do {
      let low = value & lowMask;
      let high = value >>> lowBits;
      for (let round = 0; round < FEISTEL_ROUNDS; round += 2) {
        low ^= mix(high ^ keys[round]) & lowMask;
        high ^= mix(low ^ keys[round + 1]) & highMask;
      }
      value = ((high << lowBits) | low) >>> 0;
    } while (value >= size);
    return value;
  };
}
