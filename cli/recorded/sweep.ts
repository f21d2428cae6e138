// The local commands that start worker threads or read long logs, and those threads.
import { isMainThread } from 'node:worker_threads';

async function runCommand(): Promise<void> {
  const { runProgram } = await import('../program.js');
  await runProgram(
    (await import('../commands/plan/register.js')).registerPlanCommands,
    (await import('../commands/fit/register.js')).registerFitCommand,
    (await import('../commands/sweeps/register.js')).registerSweepCommands,
    (await import('../commands/decisions/register.js')).registerDecisionCommands,
  );
}

void (isMainThread ? runCommand() : import('../runner/worker.js'));
