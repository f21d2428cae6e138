import { withServices } from '../../connect.js';
import type { GlobalOptions } from '../../options.js';
import { print, printJson, printWarnings } from '../../terminal/output.js';
import { describeSensitivity } from './describe.js';

export async function runSensitivity(id: string, options: GlobalOptions): Promise<void> {
  const sensitivity = await withServices(options, (services) => services.sensitivity(id));
  if (options.json) printJson(sensitivity);
  else print(...describeSensitivity(sensitivity, options));
  printWarnings(sensitivity.warnings);
}
