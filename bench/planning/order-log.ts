// The log that `fit` and `plan` are measured on, and their peer: Python reading it.
import { spawnSync } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { asCsv, generateLog } from '../../scripts/order-log.js';

const PEER = fileURLToPath(new URL('./fit_peer.py', import.meta.url));
const ITEMS = 4000;

/** About 540,000 lines times `scale`, over the same items and the same year. */
export async function writeLog(path: string, scale: number): Promise<string> {
  const items = Array.from({ length: ITEMS }, (_, at) => ({
    sku: `P${10_000 + at}`,
    name: `MADE-UP PRODUCT NUMBER ${at}`,
    price: 1 + (at % 40) / 4,
    rate: (scale * 500) / (at + 70),
    sizes: [1, 1, 2, 3, 4, 6, 12, 12, 24, 48, 96 + (at % 50)],
  }));
  function* pieces(): Generator<string> {
    let piece = '';
    for (const line of asCsv(generateLog({ items, cancelled: 0.02, postage: 0.05 }))) {
      piece += line;
      if (piece.length < 65_536) continue;
      yield piece;
      piece = '';
    }
    yield piece;
  }
  await pipeline(pieces, createWriteStream(path));
  return path;
}

export function peerSeconds(path: string, dateColumn: string): number {
  const began = performance.now();
  const { status, stderr, error } = spawnSync('python3', [PEER, path, dateColumn], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`The peer failed: ${error?.message ?? stderr}`);
  return (performance.now() - began) / 1000;
}
