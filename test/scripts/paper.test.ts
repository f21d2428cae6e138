import { DOMParser } from 'linkedom';
import { expect, test } from 'vitest';
import { parseScenario } from '../../lib/index.js';
import { convergenceFigure, samplePathsFigure, vanishingDiscountFigure } from '../../scripts/paper/curves.js';
import { averagePolicyFigure, discountedPolicyFigure, serviceRatesFigure } from '../../scripts/paper/policies.js';
import { discountedPaper } from '../support/plants/paper.js';
import { plant } from '../support/plants/plant.js';

const paper = parseScenario(discountedPaper);
const all = (svg, selector) => [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll(selector)];

/** For each table that is drawn, the number of cells at full rate in each row after the first. */
function drawnThresholds(svg) {
  return all(svg, 'g[font-weight="700"]').map((labels) => {
    const heights = [...labels.children].map((label) => label.getAttribute('transform').split(',')[1]);
    return [...new Set(heights)].map((height) => heights.filter((other) => other === height).length).join(' ');
  });
}

test('the tables show the thresholds of the reference solver', () => {
  expect(drawnThresholds(discountedPolicyFigure(paper))).toEqual(['1 1 2 2']);
  expect(drawnThresholds(averagePolicyFigure(paper))).toEqual(['1 2 3 3']);
  const byServiceRate = ['1 1 1 1', '1 1 1 1', '1 1 2 2', '1 2 2 2', '1 2 2 3', '1 2 3 3'];
  expect(drawnThresholds(serviceRatesFigure(paper))).toEqual(byServiceRate);
});

test('Figure 5 outlines the three states that the paper says differ from Figure 3', () => {
  expect(all(averagePolicyFigure(paper), 'g[stroke-width="3.5"] > rect')).toHaveLength(3);
});

test.each([
  ['convergence', () => convergenceFigure(paper), 12],
  ['the vanishing discount', () => vanishingDiscountFigure(parseScenario(plant)), 8],
  ['sample paths', () => samplePathsFigure(parseScenario(plant)), 12],
])('the figure of %s stands alone, with every curve unbroken', (_, draw, curves) => {
  const svg = draw();
  expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
  expect(svg).not.toMatch(/NaN|undefined|href/);
  const paths = all(svg, 'g[aria-label="line"] > path').map((path) => path.getAttribute('d'));
  expect(paths).toEqual(Array(curves).fill(expect.stringMatching(/^M[^M]{100,}$/)));
});
