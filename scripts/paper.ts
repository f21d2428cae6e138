// `npm run paper`: computes the figures of docs/model.md, into docs/figures/ or the folder given.
import { mkdir, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readScenarioFile } from '../cli/files/input-files.js';
import { convergenceFigure, samplePathsFigure, vanishingDiscountFigure } from './paper/curves.js';
import { averagePolicyFigure, discountedPolicyFigure, serviceRatesFigure } from './paper/policies.js';

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const paper = await readScenarioFile(inProject('examples/paper.yaml'));
const plant = await readScenarioFile(inProject('examples/plant.yaml'));
const figures = {
  'figure-2-convergence': convergenceFigure(paper),
  'figure-3-discounted-policy': discountedPolicyFigure(paper),
  'figure-4-service-rates': serviceRatesFigure(paper),
  'figure-5-average-policy': averagePolicyFigure(paper),
  'vanishing-discount': vanishingDiscountFigure(plant),
  'sample-paths': samplePathsFigure(plant),
};

const folder = process.argv[2] ?? inProject('docs/figures');
await mkdir(folder, { recursive: true });
for (const [name, svg] of Object.entries(figures)) {
  const path = join(folder, `${name}.svg`);
  await writeFile(path, svg);
  console.log(relative('.', path));
}
