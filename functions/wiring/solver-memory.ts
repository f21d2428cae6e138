import { limitSolverMemory } from '../../lib/queue/solver/limits.js';

/** A scenario that the function has no room for is then refused, where it would get the function killed. */
export function fitSolverToFunction(): void {
  limitSolverMemory(Number(process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE) || undefined);
}
