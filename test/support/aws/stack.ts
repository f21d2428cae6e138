import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App } from 'aws-cdk-lib';
import { vi } from 'vitest';
import { synthesize } from '../../../infra/synthesize.js';

/** The template that `npm run deploy` would deploy. The CDK's check against CloudFormation's schemas is slow. */
export function synthesizedTemplate({ checkSchemas = false, options = {} } = {}) {
  const outdir = mkdtempSync(join(tmpdir(), 'stockrate-'));
  vi.stubEnv('CDK_VALIDATION', String(checkSchemas));
  try {
    return synthesize(options, new App({ outdir, context: { '@aws-cdk/core:strictCfnValidateErrors': true } }))
      .template;
  } finally {
    vi.stubEnv('CDK_VALIDATION', 'false');
    rmSync(outdir, { recursive: true, force: true });
  }
}
