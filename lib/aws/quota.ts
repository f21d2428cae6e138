import type { LambdaClientConfig } from '@aws-sdk/client-lambda';

/** How many calls the functions without a reservation, such as the stack's, may have under way in this region. */
export async function lambdaQuota(config: LambdaClientConfig = {}): Promise<number> {
  const { GetAccountSettingsCommand, LambdaClient } = await import('@aws-sdk/client-lambda');
  const { AccountLimit: limit } = await new LambdaClient(config).send(new GetAccountSettingsCommand());
  const quota = limit?.UnreservedConcurrentExecutions ?? limit?.ConcurrentExecutions;
  if (quota === undefined) throw new Error('Lambda did not say what its quota is.');
  return quota;
}
