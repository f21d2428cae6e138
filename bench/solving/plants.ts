import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { columns, print } from '../../cli/terminal/output.js';
import type { PlantInput } from '../../lib/index.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { CLI, inScratch, plant, shop } from '../measure.js';
import { bestMilliseconds } from '../timing.js';
import { racePeer, solve } from './peer.js';

const capped = { ...plant, maxCustomers: 40, maxStock: 26 };

export async function run(): Promise<void> {
  racePeer({
    title: 'Real plants, beside policy iteration on the faster of SuperLU and LAPACK',
    script: 'bench/solving/plant_peer.py',
    cases: {
      'plant, set-up cost': { ...capped, setupCost: 50 },
      'plant, set-up cost and time': { ...capped, setupCost: 50, setupTime: 1 },
      'plant, productionCv 0.5': { ...capped, productionCv: 0.5 },
      'plant, arrivalCv 1.7': { ...capped, arrivalCv: 1.7 },
      'shop, 500 levels': shop,
      'shop, steady set-up': { ...shop, setupCv: 0 },
    },
    targets: { mean: 14, least: 6 },
  });
  await growth();
}

/** The shop with more levels, and with a larger largest order. Memory is a process's peak, less that for 500 levels. */
function growth(): Promise<void> {
  return inScratch((folder, measure) => {
    const sizes = [
      [500, 48],
      [20_000, 48],
      [80_000, 48],
      [20_000, 192],
      [20_000, 768],
    ];
    let least: number | undefined;
    const rows = sizes.map(([maxStock, size]) => {
      const orderSizes = [...shop.orderSizes.slice(0, -1), { size, share: 2.4 / size }];
      const scenario: PlantInput = { ...shop, orderSizes, maxStock };
      const { iterations } = solve(scenario);
      const milliseconds = bestMilliseconds(() => solve(scenario));
      writeFileSync(join(folder, 'shop.json'), JSON.stringify(scenario));
      const { megabytes } = measure(CLI, 'solve', 'shop.json');
      least ??= megabytes;
      const each = (1e6 * milliseconds) / (iterations * maxStock * size);
      return [maxStock, size, iterations, milliseconds, each, megabytes - least].map((value) => formatNumber(value, 3));
    });
    const header = ['levels', 'largest order', 'evaluations', 'ms', 'ns per evaluation, level and item', 'more MB'];
    print('', 'Shipping from stock (target: no faster growth than levels × the largest order)');
    print(...columns([header, ...rows], 'rrrrrr'));
  });
}
