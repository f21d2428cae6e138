import { casesOf } from '../../../lib/study/designs/cases.js';
import { prepareStudy } from '../../../lib/workloads/prepare.js';
import { plant } from '../plants/plant.js';

/** Prepares a sweep over the plant. `inputs` are the stored inputs, as text. */
export async function studyOf(spec, { inputs = {}, maxScenarios = 1e7 } = {}) {
  const readInput = async (name) => (Object.hasOwn(inputs, name) ? Buffer.from(inputs[name]) : undefined);
  const { study, attachments } = await prepareStudy({ base: plant, ...spec }, { readInput, maxScenarios });
  const stored = JSON.parse(JSON.stringify(study));
  const cases = (start = 0, end = study.total) =>
    casesOf(stored, { start, end }, async (name) => attachments.get(name));
  return { study: stored, cases, column: async (key) => (await cases()).map(({ inputs }) => inputs[key]) };
}

/** A table as a sweep carries it. */
export function tableOf(content, fileName = 'items.csv') {
  return { fileName, base64: Buffer.from(content).toString('base64') };
}
