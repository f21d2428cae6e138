import { defineConfig } from 'vitest/config';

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

const SLOW_SUITES = ['cloud', 'browser', 'package', 'erp'];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'unit',
          env,
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: SLOW_SUITES.map((name) => `test/${name}/**`),
          isolate: false,
          experimental: { fsModuleCache: true },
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
