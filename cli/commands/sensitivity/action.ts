import { withServices } from '../../connect.js';
import type { GlobalOptions } from '../../options.js';
import { printResult } from '../../terminal/output.js';
import { withProgress } from '../../terminal/waiting.js';
import { describeSensitivity } from './describe.js';

export async function runSensitivity(id: string, options: GlobalOptions): Promise<void> {
  const sensitivity = await withServices(options, (services) => withProgress((wait) => services.sensitivity(id, wait)));
  printResult(options.json, sensitivity, () => describeSensitivity(sensitivity, options));
}
