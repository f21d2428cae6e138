// Times `solve` beside a peer that is written in Python.
import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { columns, print } from '../../cli/terminal/output.js';
import type * as Library from '../../lib/index.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { bestMilliseconds } from '../timing.js';

const ROUNDS = 3;

/** The built library, as users get it. */
export const { solve }: typeof Library = await import(pathToFileURL('dist/index.js').href);

export interface Race {
  title: string;
  script: string;
  cases: Record<string, Library.PlantInput>;
  /** For the geometric mean of the ratios, and for the least. */
  targets: { mean: number; least: number };
}

interface PeerTime {
  cost: number;
  /** Below `cost` where the peer's rule is only the best that it found. */
  lowerBound?: number;
  ms: number;
  solver?: string;
}

export function racePeer({ title, script, cases, targets }: Race): void {
  const scenarios = Object.values(cases);
  // The peer is native code from its first call; this gives the JavaScript engine time to compile.
  bestMilliseconds(() => scenarios.map((scenario) => solve(scenario)), 3);
  const { ours, peer } = timeBoth(script, scenarios);
  const rows = Object.keys(cases).map((name, at) => {
    const row = [name, formatNumber(ours[at], 3)];
    if (!peer) return row;
    checkAgreement(solve(scenarios[at]), peer[at]);
    return [...row, formatNumber(peer[at].ms, 3), `${(peer[at].ms / ours[at]).toFixed(1)}×`, peer[at].solver ?? ''];
  });
  print(title, ...columns([['', 'ms', ...(peer ? ['peer ms', 'ratio'] : [])], ...rows], 'lrrrl'));
  if (!peer) return;
  const ratios = ours.map((milliseconds, at) => peer[at].ms / milliseconds);
  const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
  const least = Math.min(...ratios);
  print(
    `  geometric mean ${mean.toFixed(1)}× (target ${targets.mean}×), least ${least.toFixed(1)}× (target ${targets.least}×)`,
  );
}

function checkAgreement({ cost }: Library.Result, peer: PeerTime): void {
  if (cost <= peer.cost * (1 + 1e-6) && cost >= (peer.lowerBound ?? peer.cost) * (1 - 1e-9)) return;
  throw new Error(`The peer finds ${peer.cost}, not ${cost}.`);
}

/** The two take turns, case by case, so that a machine whose speed drifts favours neither. Each keeps its best time. */
function timeBoth(script: string, scenarios: Library.PlantInput[]): { ours: number[]; peer?: PeerTime[] } {
  const ours = scenarios.map(() => Number.POSITIVE_INFINITY);
  let peer: PeerTime[] | undefined = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, scenario] of scenarios.entries()) {
      ours[at] = Math.min(
        ours[at],
        bestMilliseconds(() => solve(scenario)),
      );
      const time: PeerTime | undefined = peer && timePeer(script, scenario);
      if (!peer || !time) peer = undefined;
      else if (round === 0 || time.ms < peer[at].ms) peer[at] = time;
    }
  }
  return { ours, peer };
}

function timePeer(script: string, scenario: Library.PlantInput): PeerTime | undefined {
  // OpenBLAS is left free to pick its best kernel.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
  const { error, status, stdout, stderr } = spawnSync(process.env.STOCKRATE_PYTHON ?? 'python3', [script], {
    input: JSON.stringify([scenario]),
    encoding: 'utf8',
    env: { ...inherited, OPENBLAS_NUM_THREADS: '1' },
  });
  if (status === 0) return JSON.parse(stdout)[0];
  const reason = status === null && error ? 'python3 is missing' : stderr.trim().split('\n').at(-1);
  print(`The peer did not run (${reason}), so there are no ratios. It needs Python 3 and scipy: pip install scipy`);
  return undefined;
}
