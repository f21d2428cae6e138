// What a plan's run keeps in its own folder. It outlasts the run's sweep.

import type { Today } from '../../plan/today/types.js';
import { FORMAT_VERSION } from '../../runs/storage/layout.js';
import type { Store } from '../../store/store.js';
import { jsonBytes, jsonIn } from '../../vocabulary/bytes/json.js';
import { folderOf, readable } from '../layout.js';
import type { RulesInForce, ScheduleRun } from '../records.js';
import type { Standing } from './score.js';
import type { ScoreSums } from './trust.js';

export type RunName = Pick<ScheduleRun, 'schedule' | 'id'>;

export type Export = { fileName: string; base64: string };

interface RunFiles {
  /** As they were when the run began. */
  exports: { stock: Export; open?: Export };
  rules: Pick<RulesInForce, 'rules' | 'leftOut' | 'warnings'>;
  orders: Today;
  /** What the next score goes on from. */
  scoring: { recent: ScoreSums[]; standings: [string, Standing][] };
}

function keyOf({ schedule, id }: RunName, kind: keyof RunFiles): string {
  return `${folderOf(schedule)}${id}/${kind}.json`;
}

export function putRunFile<Kind extends keyof RunFiles>(
  { files }: Store,
  run: RunName,
  kind: Kind,
  content: RunFiles[Kind],
): Promise<void> {
  return files.put(keyOf(run, kind), jsonBytes({ formatVersion: FORMAT_VERSION, ...content }));
}

/** Undefined where it is missing or damaged. */
export async function findRunFile<Kind extends keyof RunFiles>(
  { files }: Store,
  run: RunName,
  kind: Kind,
): Promise<RunFiles[Kind] | undefined> {
  const stored = jsonIn<{ formatVersion: number }>(await files.get(keyOf(run, kind)));
  if (!stored) return undefined;
  const { formatVersion, ...content } = readable(stored, `Run ${run.id} of ${run.schedule}`);
  return content as RunFiles[Kind];
}
