import { columns, print } from '../../cli/terminal/output.js';
import { loadKernel } from '../../lib/queue/solver/kernel/load.js';
import { compileAssembly } from '../../scripts/build/kernel.js';
import { bestMilliseconds } from '../timing.js';

const WIDTHS = [16, 32, 64, 128];
const PEAK_ROUNDS = 200_000;
const FLOPS_PER_ROUND = 24;

/** The inversion that real plants use, at 2w³ operations, beside the measured peak of WebAssembly SIMD. */
export async function run(): Promise<void> {
  const { instance } = await WebAssembly.instantiate(compileAssembly('bench/solving/assembly/peak.ts'), {
    env: { memory: new WebAssembly.Memory({ initial: 1 }) },
  });
  const spin = instance.exports.spin as (rounds: number, seed: number) => number;
  const peak = (PEAK_ROUNDS * FLOPS_PER_ROUND) / bestMilliseconds(() => spin(PEAK_ROUNDS, 1)) / 1e6;
  const rows = WIDTHS.map((width) => {
    const microseconds = inversionMicroseconds(width);
    const speed = (2 * width ** 3) / microseconds / 1e3;
    return [String(width), microseconds.toFixed(2), speed.toFixed(1), `${((100 * speed) / peak).toFixed(0)}%`];
  });
  print(`Kernel, beside a WebAssembly SIMD peak of ${peak.toFixed(1)} GFLOP/s`);
  print(...columns([['width', 'µs per inversion', 'GFLOP/s', 'of peak'], ...rows], 'rrrr'));
}

/** Includes copying a fresh block into place. */
function inversionMicroseconds(width: number): number {
  const size = width * (width + 1);
  const kernel = loadKernel(16 * size + 64);
  const table = new Float64Array(kernel.memory.buffer, 64, 2 * size);
  for (let at = size; at < 2 * size; at++) table[at] = 1 + Math.sin(at) ** 2;
  const repeats = Math.ceil(2 ** 21 / width ** 3);
  const milliseconds = bestMilliseconds(() => {
    for (let count = 0; count < repeats; count++) {
      table.copyWithin(0, size);
      kernel.invert(64, 64 + 8 * width * width, width);
    }
  });
  return (1000 * milliseconds) / repeats;
}
