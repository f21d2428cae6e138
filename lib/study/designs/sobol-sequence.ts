import { hash } from '../../math/hashing.js';
import { SOBOL_DIRECTIONS } from './sobol-directions.js';

export const SOBOL_DIMENSIONS = SOBOL_DIRECTIONS.length + 1;
const BITS = 32;

/**
 * One coordinate of the Sobol sequence, in Gray-code order, as a 32-bit fraction. Dimensions count from 0. With a key,
 * it has Matoušek's random linear scramble and a digital shift, which keep the points as evenly spread as before.
 */
export function sobolCoordinate(dimension: number, key?: number): (point: number) => number {
  const plain = directionNumbers(dimension);
  const directions = key === undefined ? plain : plain.map((direction) => scrambled(direction, key));
  const shift = key === undefined ? 0 : hash(key, BITS);
  return (point) => {
    let bits = shift;
    for (let gray = point ^ (point >>> 1); gray !== 0; gray &= gray - 1)
      bits ^= directions[31 - Math.clz32(gray & -gray)];
    return bits >>> 0;
  };
}

/** v(k) = a(1)·v(k−1) ⊕ … ⊕ a(s−1)·v(k−s+1) ⊕ v(k−s) ⊕ v(k−s)/2^s, for a primitive polynomial of degree s. */
function directionNumbers(dimension: number): Int32Array {
  if (dimension === 0) return Int32Array.from({ length: BITS }, (_, k) => 1 << (31 - k));
  const [coefficients, ...initial] = SOBOL_DIRECTIONS[dimension - 1];
  const degree = initial.length;
  const directions = new Int32Array(BITS);
  for (let k = 0; k < degree; k++) directions[k] = initial[k] << (31 - k);
  for (let k = degree; k < BITS; k++) {
    directions[k] = directions[k - degree] ^ (directions[k - degree] >>> degree);
    for (let back = 1; back < degree; back++) {
      if ((coefficients >>> (degree - 1 - back)) & 1) directions[k] ^= directions[k - back];
    }
  }
  return directions;
}

/** Multiplies by a random triangular matrix with a unit diagonal: each digit is added to random later digits. */
function scrambled(direction: number, key: number): number {
  let result = 0;
  for (let digit = 0; digit < BITS; digit++) {
    if ((direction << digit) >>> 31) result ^= (hash(key, digit) | (1 << 31)) >>> digit;
  }
  return result;
}
