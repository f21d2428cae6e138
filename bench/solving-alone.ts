// Prints the seconds that the solver itself spends on the scenarios of a sweep file, and nothing else's.
import { readFileSync } from 'node:fs';
import { parseScenario } from '../lib/model/scenario.js';
import { optimise } from '../lib/solver/optimise.js';
import { casesOf } from '../lib/study/designs/cases.js';
import { prepareStudy } from '../lib/study/prepare.js';

const LOT = 1000;
const nothing = async (): Promise<undefined> => undefined;

const spec = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const { study } = await prepareStudy(spec, { readInput: nothing, maxScenarios: Number.POSITIVE_INFINITY });
let milliseconds = 0;
for (let start = 0; start < study.total; start += LOT) {
  const cases = await casesOf(study, { start, end: Math.min(start + LOT, study.total) }, nothing);
  const scenarios = cases.map(({ scenario }) => parseScenario(scenario));
  const began = performance.now();
  for (const scenario of scenarios) optimise(scenario);
  milliseconds += performance.now() - began;
}
console.log(milliseconds / 1000);
