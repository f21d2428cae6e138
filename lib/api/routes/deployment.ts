import * as z from 'zod';
import manifest from '../../../package.json' with { type: 'json' };
import { SOLVER_VERSION } from '../../queue/solver/version.js';
import { type Route, route } from '../route.js';
import type { Services } from '../services.js';

const stackSchema = z.object({
  region: z.string(),
  concurrency: z.int().describe('Batches of one sweep that are solved at once.'),
  totalConcurrency: z.int().optional().describe('The same for all sweeps together, if the stack limits that.'),
  quota: z.int().optional().describe("The account's unreserved Lambda concurrency."),
  quotaError: z.string().optional().describe('Why the quota could not be read.'),
});

const deploymentSchema = z.object({
  version: z.string(),
  solverVersion: z.string(),
  stack: stackSchema.optional().describe('Only on AWS.'),
});

export type StackFacts = z.infer<typeof stackSchema>;
export type Deployment = z.infer<typeof deploymentSchema>;

/** The services of a stack on AWS can also describe it. */
export interface StackServices extends Services {
  describeStack?(): Promise<StackFacts>;
}

export const DEPLOYMENT_ROUTE: Route = route({
  method: 'GET',
  path: '/v1/deployment',
  operationId: 'getDeployment',
  summary: "The server's version and, on AWS, its concurrency and the account's quota",
  answer: deploymentSchema,
  handle: async ({ services }: { services: StackServices }): Promise<Deployment> => ({
    version: manifest.version,
    solverVersion: SOLVER_VERSION,
    stack: await services.describeStack?.(),
  }),
});
