import { type Check, doctor } from '../../../lib/doctor/doctor.js';
import type { GlobalOptions } from '../../options.js';
import { EXIT_FAILURE } from '../../terminal/failure.js';
import { print, printable, printJson } from '../../terminal/output.js';

export async function runDoctor({ json, store, remote }: GlobalOptions): Promise<void> {
  const show = ({ name, ok, detail }: Check): void =>
    print(`${ok ? 'ok    ' : 'FAILED'}  ${name.padEnd('credentials'.length)}  ${printable(detail)}`);
  const report = await doctor({ store, remote, onCheck: json ? undefined : show });
  if (json) printJson(report);
  if (report.checks.some(({ ok }) => !ok)) process.exitCode = EXIT_FAILURE;
}
