// A schedule that is made from files. It gets inputs of its own, and a refusal leaves the store as it was.

import { parseDocument } from '../../input/document.js';
import { inputNameFor, MAX_INPUT_NAME, versionOf } from '../../runs/inputs.js';
import { everyItem, type SweepService } from '../../runs/service.js';
import { base64Of } from '../../vocabulary/bytes/base64.js';
import { InputError, locating, type Warning } from '../../vocabulary/errors.js';
import { nameTaken, parseSchedule, type Role, withinSweep } from '../definition.js';
import type { ScheduleStatus } from '../records.js';
import type { ScheduleService } from '../service.js';
import type { InputService } from './service.js';

export interface InputFile {
  role: Role | 'stock' | 'open';
  fileName: string;
  /** Of a log, its history. */
  bytes: Uint8Array;
}

interface Upload extends InputFile {
  name: string;
  effect: 'none' | 'new' | 'changes';
}

interface Services {
  inputs: InputService;
  schedules: ScheduleService;
  sweeps: Pick<SweepService, 'estimate'>;
}

/** The name that a schedule's input gets where the file's own is taken. */
export function ownInputName(schedule: string, name: string): string {
  return `${schedule}-${name.slice(schedule.length + 1 - MAX_INPUT_NAME)}`;
}

export interface CreateOptions {
  /** A schedule of that name is changed: its log is added to, and its other files are replaced. */
  replace?: boolean;
  /** A stored input with a file's name, which no schedule reads, was meant for this one. If they differ, that is a fault. */
  isNameMeant?: boolean;
}

export async function createWithInputs(
  services: Services,
  given: { name: string; sweep: Record<string, unknown> } & Record<string, unknown>,
  files: InputFile[],
  { replace = false, isNameMeant = false }: CreateOptions = {},
): Promise<{ schedule: ScheduleStatus; warnings: Warning[] }> {
  const { inputs, schedules, sweeps } = services;
  const withFiles = (some: (InputFile & { name?: string })[]): typeof given => {
    const definition: typeof given = { ...given, sweep: { ...given.sweep } };
    // Files of one name get names of their own below.
    for (const { role, name, fileName } of some)
      (isExport(role) ? definition : definition.sweep)[role] =
        name ?? (isExport(role) ? `${role}-file` : inputNameFor(fileName));
    return definition;
  };
  parseSchedule(withFiles(files));
  const existing = await named(given.name, schedules);
  const uploads: Upload[] = [];
  for (const file of files)
    uploads.push(await uploadOf(file, given.name, { inputs, existing, replace, isNameMeant, uploads }));
  const definition = withFiles(uploads);
  if (existing && !replace && uploads.some(({ effect }) => effect !== 'none')) throw nameTaken(given.name);
  if (uploads.some(({ effect }) => effect === 'changes')) {
    const sweep = { ...parseSchedule(definition).sweep };
    // A log that is added to has its own checks, and may be too short to plan from by itself.
    for (const { role, name, bytes, effect } of uploads) {
      if (role === 'base') sweep.base = await locating(name, () => parseDocument(bytes));
      else if (role === 'table' || (role === 'log' && effect === 'new'))
        sweep[role] = { fileName: name, base64: base64Of(bytes) };
    }
    await sweeps.estimate(sweep).catch((error) => Promise.reject(withinSweep(error)));
  }
  const stored: Upload[] = [];
  const warnings: Warning[] = [];
  try {
    for (const upload of uploads.filter(({ effect }) => effect !== 'none')) {
      const { name, role, bytes, fileName } = upload;
      const { version } = await inputs.details(name);
      const put = await locating(fileName, () =>
        inputs.put(name, bytes, { as: role === 'log' ? 'log' : 'file', check: false }),
      );
      if (role === 'log') warnings.push(...(put.warnings ?? []));
      if (version === undefined || version !== (await inputs.details(name)).version) stored.push(upload);
    }
    return { schedule: await schedules.create(definition, { replace }), warnings };
  } catch (error) {
    for (const { name, effect } of stored) await (effect === 'new' ? inputs.delete(name) : inputs.undo(name));
    throw error;
  }
}

function isExport(role: InputFile['role']): role is 'stock' | 'open' {
  return role === 'stock' || role === 'open';
}

/** From the list, since a browser reports every 404 as an error. */
async function named(name: string, schedules: ScheduleService): Promise<ScheduleStatus | undefined> {
  for await (const one of everyItem((cursor) => schedules.list({ cursor, limit: 100 })))
    if (one.name === name) return one;
  return undefined;
}

interface Setting extends CreateOptions {
  inputs: InputService;
  existing?: ScheduleStatus;
  /** Those that have their names already. */
  uploads: Upload[];
}

/** The file's own name, unless that would change or share what is not this schedule's. */
async function uploadOf(file: InputFile, schedule: string, setting: Setting): Promise<Upload> {
  const { inputs, existing, replace, isNameMeant, uploads } = setting;
  const plain = inputNameFor(file.fileName);
  const read = String(isExport(file.role) ? existing?.[file.role] : existing?.sweep[file.role]);
  const isItsOwn = read === plain || (read.startsWith(`${schedule}-`) && read.endsWith(`-${plain}`));
  for (let attempt = 0; ; attempt++) {
    const name = isItsOwn
      ? read
      : attempt === 0
        ? plain
        : ownInputName(attempt === 1 ? schedule : `${schedule}-${attempt}`, plain);
    const { size, version, readers } = await inputs.details(name);
    if (!isItsOwn && (readers.length > 0 || uploads.some((other) => other.name === name))) continue;
    const effect = size === undefined ? 'new' : version === (await versionOf(file.bytes)) ? 'none' : 'changes';
    if (effect !== 'changes' || isItsOwn || (replace && attempt === 0)) return { ...file, name, effect };
    if (attempt === 0 && isNameMeant) {
      const fix = `Update it with --replace, use it as it is with --input ${name}, or rename the file.`;
      throw new InputError({
        key: 'input',
        message: `${file.fileName}: a different input is already stored as ${name}. ${fix}`,
      });
    }
  }
}
