import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SynthesisOptions } from '../../infra/synthesize.js';
import { Account, type AccountOptions, type InstalledStack } from './account.js';
import type { Outcome } from './services/lambda.js';
import type { Resource } from './template.js';

export { nameOf } from './account.js';

export interface Emulator
  extends Pick<Account, 'url' | 'adminUrl' | 'moto' | 'callers' | 'hooks' | 'quota' | 'close'>,
    Pick<InstalledStack, 'template' | 'executions'> {
  tick(schedule: string, time: string): Promise<Outcome>;
}

/** Synthesizes the stack and runs it in an emulated account, which is much quicker than deploying it there. */
export async function startEmulator(options: AccountOptions & { props?: SynthesisOptions } = {}): Promise<Emulator> {
  const account = await Account.open(options);
  const assembly = mkdtempSync(join(tmpdir(), 'stockrate-stack-'));
  const close = async (): Promise<void> => {
    await account.close();
    rmSync(assembly, { recursive: true, force: true });
  };
  try {
    const { synthesize } = await import('../../infra/synthesize.js');
    // The CDK's check against CloudFormation's schemas would take longer than all the rest of the start.
    process.env.CDK_VALIDATION ??= 'false';
    const { template } = synthesize({ ...options.props, outdir: assembly });
    const folderOf = ({ properties }: Resource): string =>
      join(assembly, `asset.${properties.Code.S3Key.replace('.zip', '')}`);
    const { executions, triggers } = await account.install(template, folderOf);
    const { url, adminUrl, moto, callers, hooks, quota } = account;
    return {
      url,
      adminUrl,
      moto,
      callers,
      hooks,
      quota,
      template,
      executions,
      tick: triggers.tick.bind(triggers),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
