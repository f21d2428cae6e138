import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { meetsTarget } from '../../lib/queue/analysis/compare/pricer.js';
import { hasSetups } from '../../lib/queue/model/scenario.js';
import { metricsFor } from '../../lib/queue/wording/advice.js';
import { describeMinMax } from '../../lib/queue/wording/rule.js';
import { formatCell } from '../../lib/wording/cells.js';
import { formatApart, formatNumber, formatPercent, plural } from '../../lib/wording/numbers.js';
import { useKept } from '../background/kept.js';
import { TYPING_MS, useLoad } from '../background/requests.js';
import { askWorker } from '../background/worker-task.js';
import { Figure } from '../pictures/figure.js';
import { stockPath } from '../pictures/stock-path.js';
import { readNumber } from '../scenario/draft.js';
import { SelectField, TextField } from '../ui/controls.js';
import { Alert, Loading, Warnings } from '../ui/states.js';
import { type Column, Table } from '../ui/table.js';
import { runningRates, type Trial } from './trial.js';
import type { Optimum } from './use-solver.js';

interface Tried extends Trial {
  optimum: Optimum;
  rule?: { min: number; max: number };
}

/** Prices and simulates the best rule, or a min/max rule of the user's. It does no work while it is shut. */
export function TrialCard({ optimum }: { optimum: Optimum }): JSX.Element {
  const [typed, setTyped] = useKept('rule to try', () => ({ open: false, min: '', max: '', rate: '' }));
  const { open } = typed;
  const rates = runningRates(optimum.scenario);
  const rate = rates.find((known) => String(known) === typed.rate);
  const [min, max] = [readNumber(typed.min), readNumber(typed.max)];
  const isHalfTyped = (min === undefined) !== (max === undefined);
  return (
    <details
      class="card trial"
      open={open}
      onToggle={(event) => setTyped({ ...typed, open: event.currentTarget.open })}
    >
      <summary>
        <h2>Try a rule</h2>
        <span class="hint digest">Price your own min and max, or watch the best rule run in a simulation.</span>
      </summary>
      <div class="stack">
        <div class="fields">
          <TextField
            label="Min"
            hint="Start at this stock or less."
            value={typed.min}
            onChange={(text) => setTyped({ ...typed, min: text })}
          />
          <TextField
            label="Max"
            hint="Stop at this stock."
            value={typed.max}
            onChange={(text) => setTyped({ ...typed, max: text })}
          />
          {rates.length > 0 && (
            <SelectField
              label="Run at"
              options={[
                ['', 'Cheapest'],
                ...rates.map((each) => [String(each), `Rate ${formatNumber(each)}`] as const),
              ]}
              value={String(rate ?? '')}
              onChange={(text) => setTyped({ ...typed, rate: text })}
            />
          )}
        </div>
        {isHalfTyped && <p class="muted">Give both levels, or leave both empty for the best rule.</p>}
        {open && !isHalfTyped && (
          <Running optimum={optimum} rule={min === undefined ? undefined : { min, max, rate }} />
        )}
      </div>
    </details>
  );
}

function Running({ optimum, rule }: { optimum: Optimum; rule?: object }): JSX.Element {
  const request = { scenario: optimum.scenario, rule };
  const { value, error, stale } = useLoad(
    JSON.stringify(request),
    async (signal) => ({ ...(await askWorker<Trial>('trial-worker.js', request, { signal })), optimum, rule }) as Tried,
    { delayMs: TYPING_MS },
  );
  if (error) return <Alert error={error} />;
  if (!value) return <Loading>Simulating…</Loading>;
  return (
    <div class={stale ? 'stack stale' : 'stack'} aria-busy={stale}>
      <Outcome tried={value} />
    </div>
  );
}

function Outcome({ tried }: { tried: Tried }): JSX.Element {
  const { optimum, rule, rate, simulation, path } = tried;
  const { scenario } = optimum;
  const { exact, metrics, paths, horizon } = simulation;
  const picture = useMemo(() => {
    const best = { min: hasSetups(scenario) ? optimum.startBelow - 1 : undefined, max: optimum.baseStock };
    const queue = rule || scenario.shipFromStock ? '' : ' The levels drawn are those with no order waiting.';
    return {
      title: 'Simulated stock',
      caption: `The start of one simulated path, from an empty store.${queue}`,
      ...stockPath({ ...path, ...(rule ?? best), isStepped: true, x: { label: 'Time' } }),
    };
  }, [tried]);
  const rows = [
    { key: 'cost', label: 'Cost', value: exact.cost, interval: simulation.cost },
    ...metricsFor(scenario).map(({ key, label }) => ({
      key,
      label,
      value: exact.metrics?.[key],
      interval: metrics?.[key],
    })),
  ];
  const columns: Column<(typeof rows)[number]>[] = [
    ['Figure', ({ label }) => label, ''],
    ['Exact', ({ key, value }) => formatCell(key, value)],
    [
      'Simulated',
      ({ key, interval }) =>
        interval ? `${formatCell(key, interval.lower)} to ${formatCell(key, interval.upper)}` : '–',
    ],
  ];
  return (
    <>
      <p class="finding">
        {rule ? `${describeMinMax({ ...rule, rate }, scenario)} ${verdict(tried)}` : 'The best rule'}
      </p>
      <Warnings
        warnings={simulation.warnings.filter(({ code }) => !optimum.warnings.some((own) => own.code === code))}
      />
      <div class="pair">
        <Figure picture={picture} bare />
        <div class="stack tight">
          <Table rows={rows} columns={columns} named />
          <p class="hint">
            95% intervals from {plural(paths, 'path')} of {formatNumber(horizon)} units of time. About 1 in 20 misses
            the exact figure.
          </p>
        </div>
      </div>
    </>
  );
}

function verdict({ optimum: { cost, scenario }, simulation: { exact } }: Tried): string {
  const costs = `That costs ${formatNumber(exact.cost)}`;
  const { minFillRate = 0, tolerance } = scenario;
  if (!meetsTarget(scenario, exact.metrics)) {
    const [filled, target] = formatApart(exact.metrics?.fillRate ?? 0, minFillRate);
    return `${costs}, but its fill rate of ${filled} misses the target of ${target}.`;
  }
  const extra = exact.cost - cost;
  if (Math.abs(extra) <= 2 * tolerance * cost) return `${costs}, the same as the best rule.`;
  if (extra < 0) return `${costs}, which is ${formatNumber(-extra, 3)} less than the best rule found.`;
  return `${costs}, which is ${formatNumber(extra, 3)}${cost > 0 ? ` (${formatPercent(extra / cost)})` : ''} more than the best rule.`;
}
