import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { boundImports } from './test/support/bound-imports.js';
import { needsOwnModules } from './test/support/own-modules.js';

/** Whatever a test does, the AWS SDK finds dummy credentials and a loopback endpoint, and no metadata service. */
const env = {
  AWS_ACCESS_KEY_ID: 'testing',
  AWS_SECRET_ACCESS_KEY: 'testing',
  AWS_REGION: 'us-east-1',
  AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
  AWS_EC2_METADATA_DISABLED: 'true',
  CDK_DISABLE_CLI_TELEMETRY: 'true',
  // Each process that a test starts would read these certificates, and none uses TLS.
  NODE_EXTRA_CA_CERTS: '',
  // The command says `npx stockrate` in its advice when npm started it. The tests expect the same however they start.
  npm_command: '',
};

/** Tests are short, so garbage is collected seldom and on one thread, and only the hottest code is optimised. */
const V8_FLAGS = [
  '--max-semi-space-size=32',
  '--single-threaded-gc',
  ...(process.version.startsWith('v20.') ? ['--interrupt-budget=1500000', '--wasm-tiering-budget=50000000'] : []),
];

/** Loading the modules afresh throws their optimised code away, so the files that do it come last. */
class OwnModulesLast extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => Number(needsOwnModules(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

const SLOW_SUITES = ['cloud', 'browser', 'package'];

export default defineConfig({
  test: {
    maxWorkers: 2,
    sequence: { sequencer: OwnModulesLast },
    projects: [
      {
        plugins: [boundImports()],
        test: {
          name: 'unit',
          env,
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: SLOW_SUITES.map((name) => `test/${name}/**`),
          isolate: false,
          experimental: { fsModuleCache: true },
          execArgv: V8_FLAGS,
          setupFiles: ['test/support/between-files.ts'],
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      ...SLOW_SUITES.map((name) => ({
        test: {
          name,
          env,
          include: [`test/${name}/**/*.test.ts`],
          fileParallelism: false,
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      })),
    ],
  },
});
