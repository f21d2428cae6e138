import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Comparison } from '../../lib/queue/model/comparison.js';
import { hasSetups } from '../../lib/queue/model/scenario.js';
import { isProved } from '../../lib/queue/solver/iteration/certificate.js';
import {
  costsByCause,
  costUnit,
  describeGap,
  describeProof,
  describeSetups,
  describeTarget,
  metricsFor,
} from '../../lib/queue/wording/advice.js';
import { ruleLines } from '../../lib/queue/wording/rule-lines.js';
import { getKey } from '../../lib/vocabulary/keys/dotted.js';
import { formatCell } from '../../lib/wording/cells.js';
import { formatNumber, formatPercent } from '../../lib/wording/numbers.js';
import { bars } from '../pictures/bars.js';
import { Figures } from '../pictures/figure.js';
import type { Picture } from '../pictures/picture.js';
import { elasticityBars } from '../pictures/sensitivity/importance.js';
import { PolicyPanel } from '../policy/policy-panel.js';
import { Card, type Stat, Stats } from '../ui/layout.js';
import { Warnings } from '../ui/states.js';
import { SimplerRules, savingStat } from './simpler-rules.js';
import { TrialCard } from './trial-card.js';
import type { Optimum } from './use-solver.js';

interface AdviceProps {
  optimum: Optimum;
  comparison: Comparison | null | undefined;
  comparing: boolean;
}

export function Advice({ optimum, comparison, comparing }: AdviceProps): JSX.Element {
  const { scenario, cost, metrics, policy, warnings, shortagePrice } = optimum;
  const pictures = useMemo(
    () => [
      costByCause(optimum),
      elasticityBars(elasticitiesOf(optimum), 'Elasticities of cost, from the exact gradient.'),
    ],
    [optimum],
  );
  const proved = isProved(optimum, scenario.tolerance);
  const gap = proved ? [] : describeGap(optimum);
  const headline: Stat[] = [
    {
      label: proved ? 'Least cost' : 'Least cost found',
      value: formatNumber(cost),
      note: costUnit(scenario.criterion),
    },
    { label: 'Fill rate', value: formatCell('fillRate', metrics?.fillRate), note: 'of demand finds stock' },
    levelsStat(optimum),
    { ...savingStat(scenario, comparison), stale: comparing },
  ];
  const service = metricsFor(scenario)
    .filter(({ key }) => key !== 'fillRate')
    .map(({ key, label }) => ({ label, value: formatCell(key, metrics?.[key], 3) }));
  const notes = [...describeSetups(metrics), describeTarget(scenario.minFillRate, shortagePrice).join(' ')];
  return (
    <>
      <section class="card stack tight" aria-label="Summary">
        <Stats stats={headline} />
        {!proved && <p class="muted">{gap}</p>}
      </section>
      <Warnings warnings={warnings} />
      <div class="card">
        <PolicyPanel policy={policy} plant={scenario} notes={notes.filter(Boolean)} />
      </div>
      <Figures pictures={pictures} />
      {metrics && (
        <Card title="Service" class="tight">
          <Stats stats={service} />
        </Card>
      )}
      {comparison && <SimplerRules {...{ scenario, comparison }} known={warnings} stale={comparing} />}
      <TrialCard optimum={optimum} />
      <p class="hint">Solved in this browser. {describeProof(scenario, optimum).slice(gap.length).join(' ')}</p>
    </>
  );
}

/** The levels by which a planner knows the rule. */
export function levelsStat({ scenario, baseStock, startBelow, policy }: Optimum): Stat {
  if (policy.steadyRate)
    return { label: 'Steady rate', value: formatNumber(policy.steadyRate), note: 'items per unit time' };
  const basis = scenario.shipFromStock ? `items${scenario.backorders ? ', net of what is owed' : ' in stock'}` : '';
  if (!hasSetups(scenario)) {
    return { label: 'Base stock', value: formatNumber(baseStock), note: basis || 'the target with no order waiting' };
  }
  const note = basis || 'in stock, with no order waiting';
  const [{ alwaysStarts, startAt, from }] = ruleLines(policy, scenario).lines;
  if (startAt < from) return { label: 'Start', value: 'Never', note: basis ? undefined : 'while no order waits' };
  if (alwaysStarts && startBelow > baseStock) return { label: 'Stop at', value: formatNumber(baseStock), note };
  return { label: 'Start → stop', value: `${formatNumber(startBelow - 1)} → ${formatNumber(baseStock)}`, note };
}

function costByCause(optimum: Optimum): Picture | undefined {
  const data = costsByCause(optimum.costBreakdown)
    .filter(({ share }) => share > 1e-6)
    .map(({ label, cost, share }) => ({
      label,
      value: cost,
      text: `${formatNumber(cost, 3)} · ${formatPercent(share)}`,
    }));
  if (data.length === 0) return undefined;
  return {
    title: 'Cost by cause',
    caption: `The parts add up to ${formatNumber(optimum.cost)}.`,
    plot: (canvas) =>
      bars(canvas, data, {
        label: optimum.scenario.criterion === 'discounted' ? 'Discounted cost' : 'Cost per unit time',
      }),
  };
}

/** (∂cost/∂key)·key/cost for each key that is not 0: the per cent by which cost moves when the key rises by 1%. */
function elasticitiesOf(optimum: Pick<Optimum, 'scenario' | 'gradient' | 'cost'>): [string, number][] {
  const { scenario, gradient, cost } = optimum;
  if (cost === 0) return [];
  return Object.entries(gradient).flatMap(([key, slope]): [string, number][] => {
    const value = getKey(scenario, key);
    return typeof value === 'number' && value !== 0 ? [[key, (slope * value) / cost]] : [];
  });
}
