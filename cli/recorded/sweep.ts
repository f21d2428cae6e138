// The local commands that start worker threads or read long logs, and those threads.
import { isMainThread } from 'node:worker_threads';

async function runCommand(): Promise<void> {
  const [{ runProgram }, { registerPlanCommands }, { registerFitCommand }, { registerSweepCommands }] =
    await Promise.all([
      import('../program.js'),
      import('../commands/plan/register.js'),
      import('../commands/fit/register.js'),
      import('../commands/sweeps/register.js'),
    ]);
  await runProgram(registerPlanCommands, registerFitCommand, registerSweepCommands);
}

void (isMainThread ? runCommand() : import('../runner/worker.js'));
