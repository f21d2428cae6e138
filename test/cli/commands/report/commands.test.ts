import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { SOLVER_VERSION } from '../../../../lib/queue/solver/version.js';
import { scratchFolder, stockrate } from '../../../support/commands/command.js';
import { plant } from '../../../support/plants/plant.js';

function swept(vary) {
  const folder = scratchFolder({ 'sweep.json': { name: 'Plant study', base: plant, vary } });
  return { folder, id: stockrate(folder, 'sweep', 'sweep.json', '--workers', '1', '--json').json().id };
}

function read(folder, name) {
  const html = readFileSync(join(folder, name), 'utf8');
  expect(html).not.toMatch(/NaN|undefined|Infinity|<script|src=|href="(?!data:)/);
  return parseHTML(html).document;
}

test('a report holds the finding, the pictures, the inputs and the solver version', () => {
  const { folder, id } = swept({ holdingCost: [2, 3, 4] });
  expect(stockrate(folder, 'report', 'latest', '--json').json()).toMatchObject({ id, output: `report-${id}.html` });
  const page = read(folder, `report-${id}.html`);
  expect(page.querySelector('.finding').textContent).toMatch(/^Holding cost is the only input that varies/);
  expect(page.querySelector('.stats').textContent).toContain('Cost46.7 to ');
  expect([...page.querySelectorAll('svg.plot')].map((svg) => svg.getAttribute('aria-label'))).toEqual(
    expect.arrayContaining(['Cost by holding cost', 'Cost against fill rate', 'Base stock by holding cost']),
  );
  const inputs = [...page.querySelectorAll('tbody tr')].map((row) => row.textContent);
  expect(inputs).toContain('Service rateμ5orders per unit time');
  expect(inputs).toContain('Holding costhvaried from 2 to 4 (3 values, base 2)per item per unit time');
  expect(page.querySelector('footer').textContent).toContain(`solver version ${SOLVER_VERSION}`);
});

test('a sweep in which every scenario was refused gets a report that says why', () => {
  const { folder } = swept({ arrivalRate: [6, 7] });
  expect(stockrate(folder, 'report', 'latest', '--output', 'page.html').status).toBe(0);
  expect(read(folder, 'page.html').body.textContent).toMatch(
    /Why 2 scenarios could not be solved.*queue grows without end/,
  );
});

test('a wrong ID, extension or folder is bad input, and nothing is written', () => {
  const { folder } = swept({ holdingCost: [2] });
  const before = readdirSync(folder);
  for (const [id, output, message] of [
    ['nothing', 'page.html', /no sweep/i],
    ['latest', 'page.json', /ends in \.html/],
    ['latest', 'absent/page.html', /folder does not exist/],
  ] as const) {
    expect(stockrate(folder, 'report', id, '--output', output)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  }
  expect(readdirSync(folder)).toEqual(before);
});
