import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { COST_CAUSES, type CostBreakdown } from '../../lib/model/cost-causes.js';
import { METRIC_KEYS } from '../../lib/model/metrics.js';
import { formatCell } from '../../lib/wording/cells.js';
import { labelOf } from '../../lib/wording/labels.js';
import { formatNumber, formatPercent } from '../../lib/wording/numbers.js';
import { bars } from '../pictures/bars.js';
import { Figure } from '../pictures/figure.js';
import type { Picture } from '../pictures/picture.js';
import { elasticityBars } from '../pictures/sensitivity/importance.js';
import { PolicyPanel } from '../policy/policy-panel.js';
import { Warnings } from '../ui/states.js';
import { type Stat, Stats } from '../ui/stats.js';
import { elasticitiesOf } from './elasticities.js';
import type { Baseline, Optimum } from './messages.js';

interface AdviceProps {
  optimum: Optimum;
  baseline: Baseline | undefined;
  comparing: boolean;
}

const METRIC_NOTES = {
  fillRate: 'of orders are accepted',
  meanStock: 'items on hand',
  meanCustomers: 'the one in service included',
  stockoutProbability: 'no item on hand',
  throughput: 'orders per unit time',
  setupRate: 'per unit time',
  meanRunLength: 'items',
  meanTimeInSystem: 'from order to delivery',
};

export function Advice({ optimum, baseline, comparing }: AdviceProps): JSX.Element {
  const { cost, metrics, policy, warnings, bounds, grid } = optimum;
  const pictures = useMemo(
    () => [
      costByCause(optimum),
      elasticityBars(elasticitiesOf(optimum), 'Elasticities of cost, from the exact gradient.'),
    ],
    [optimum],
  );
  const service = METRIC_KEYS.map((key) => ({
    label: labelOf(key),
    value: formatCell(key, metrics?.[key], 3),
    note: METRIC_NOTES[key],
  }));
  const headline: Stat[] = [
    { label: 'Least cost', value: formatNumber(cost), note: costUnit(optimum) },
    service[0],
    { label: 'Base stock', value: formatNumber(policy.thresholds[0]), note: 'the target with no order waiting' },
    { ...saving(baseline), stale: comparing },
  ];
  return (
    <>
      <section class="card" aria-label="Summary">
        <Stats stats={headline} />
      </section>
      <Warnings warnings={warnings} />
      <div class="card">
        <PolicyPanel policy={policy} />
      </div>
      <div class="pair">{pictures.map((picture) => picture && <Figure key={picture.title} picture={picture} />)}</div>
      {metrics && (
        <section class="card stack tight">
          <h2>Service</h2>
          <Stats stats={service.slice(1)} />
        </section>
      )}
      <p class="hint">
        Solved in this browser, for up to {grid.maxCustomers} orders and {grid.maxStock} items. On that grid the least
        cost is proven to within {formatNumber(Math.max(bounds.upper - bounds.lower, cost * Number.EPSILON), 1)}.
      </p>
    </>
  );
}

function costUnit({ scenario }: Optimum): string {
  return scenario.criterion === 'discounted' ? 'discounted, from an empty start' : 'per unit time';
}

function saving(baseline: Baseline | undefined): Stat {
  const label = 'Saving over a base-stock rule';
  if (!baseline) return { label, value: '–', note: baseline === null ? 'no such rule could be priced' : 'comparing…' };
  if (baseline.saving === 0) return { label, value: '0%', note: `level ${baseline.level} does as well` };
  const note = `${formatNumber(baseline.saving, 2)} less than the best (level ${baseline.level})`;
  return { label, value: formatPercent(baseline.savingPercent / 100), note };
}

function costByCause(optimum: Optimum): Picture | undefined {
  const data = (Object.entries(optimum.costBreakdown) as [keyof CostBreakdown, number][])
    .filter(([, value]) => value > optimum.cost * 1e-6)
    .sort((a, b) => b[1] - a[1])
    .map(([cause, value]) => ({
      label: COST_CAUSES[cause],
      value,
      text: `${formatNumber(value, 3)} · ${formatPercent(value / optimum.cost)}`,
    }));
  if (data.length === 0) return undefined;
  return {
    title: 'Cost by cause',
    caption: `The parts add up to ${formatNumber(optimum.cost)}.`,
    plot: (canvas) => bars(canvas, data, { label: `Cost (${costUnit(optimum)})` }),
  };
}
