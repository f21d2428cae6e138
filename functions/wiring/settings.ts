/** The stack's functions, by the names that fix their logical IDs. Each is built to `dist/functions/NAME/`. */
export const FUNCTION_NAMES = ['plan', 'solve', 'finish', 'api', 'recompute'] as const;
export type FunctionName = (typeof FUNCTION_NAMES)[number];

/** The first step is deployed as `plan`, a word that in the source means a planner's plan. */
export function sourceOf(name: FunctionName): string {
  return `functions/${name === 'plan' ? 'list-batches' : name}.ts`;
}

/** The environment variables through which the stack tells a function where things are. */
export type Setting =
  | 'STOCKRATE_BUCKET'
  | 'STOCKRATE_TABLE'
  | 'STOCKRATE_STATE_MACHINE'
  | 'STOCKRATE_CONCURRENCY'
  | 'STOCKRATE_MAX_SCENARIOS'
  | 'STOCKRATE_EVENT_BUS'
  | 'STOCKRATE_SCHEDULE_GROUP'
  | 'STOCKRATE_SCHEDULE_TARGET'
  | 'STOCKRATE_SCHEDULE_ROLE'
  | 'STOCKRATE_SCHEDULE_DEAD_LETTERS';

export function setting(name: Setting): string {
  const value = process.env[name];
  if (!value) throw new Error(`The function's environment has no ${name}. Deploy the stack again to restore it.`);
  return value;
}
