import { runOfExecution } from '../../lib/aws/names.js';
import type { Run } from '../../lib/runs/service.js';
import { type Caught, reasonOf } from './caught.js';

const UNFINISHED_EXECUTIONS = {
  ABORTED: 'Its Step Functions execution was stopped from outside.',
  TIMED_OUT: 'Its Step Functions execution timed out.',
  FAILED: 'Its Step Functions execution failed before the sweep was finished.',
};

/** The ways in which an execution can end without having finished its sweep. */
export const UNFINISHED_STATUSES = Object.keys(UNFINISHED_EXECUTIONS);

/** The state machine's last step, or EventBridge's word that an execution has ended some other way. */
export type Ending =
  { run: Run; failure?: Caught } | { detail: { name: string; status: keyof typeof UNFINISHED_EXECUTIONS } };

/** Which run has ended, and what cut it short. Undefined for an execution that stockrate did not start. */
export function readEnding(event: Ending): { run: Run; error?: string } | undefined {
  if ('run' in event) return { run: event.run, error: event.failure && reasonOf(event.failure) };
  const run = runOfExecution(event.detail.name);
  return run && { run, error: UNFINISHED_EXECUTIONS[event.detail.status] };
}
