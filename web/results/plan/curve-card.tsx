import type { JSX } from 'preact';
import { useCallback, useMemo, useState } from 'preact/hooks';
import type { Curve } from '../../../lib/plan/price/curve.js';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { formatPercent } from '../../../lib/wording/numbers.js';
import { type Loaded, useAction } from '../../background/requests.js';
import { Figure } from '../../pictures/figure.js';
import { stockAgainstFill } from '../../pictures/plan/fill-curve.js';
import { specOfGoal } from '../../plan/plan-base.js';
import { TextField } from '../../ui/fields.js';
import { Alert, Failure, Loading } from '../../ui/states.js';
import { OPTION_LABELS } from '../../wording.js';
import { startFrom } from './plan-again.js';

const TITLE = 'Stock in money against fill';

interface CurveCardProps {
  record: SweepRecord;
  /** It has no value until it is asked for. */
  curve: Loaded<Curve | undefined>;
  onAsk(): void;
}

/** What each overall fill takes in stock, and the means to make that plan. */
export function CurveCard({
  record,
  curve: { value, error, stale, progress, reload },
  onAsk,
}: CurveCardProps): JSX.Element {
  return (
    <section class="card stack" aria-label={TITLE}>
      {value ? (
        <Drawn record={record} curve={value} />
      ) : error ? (
        <Failure title="The curve could not be drawn" error={error} retry={reload} />
      ) : stale ? (
        <Loading progress={progress}>Working out the stock that each fill takes…</Loading>
      ) : (
        <div class="row spread">
          <div>
            <h2>{TITLE}</h2>
            <p class="hint">
              Plans every item again at ten levels of service, so it takes several times as long as the plan did.
            </p>
          </div>
          <button type="button" class="button" onClick={onAsk}>
            Draw the curve
          </button>
        </div>
      )}
    </section>
  );
}

function Drawn({ record, curve }: { record: SweepRecord; curve: Curve }): JSX.Element {
  const [typed, setTyped] = useState('');
  const action = useAction();
  const picture = useMemo(() => stockAgainstFill(curve, record.counts.solved), [curve]);
  const planFor = (overallFill: unknown): Promise<void> => {
    const aim = typeof overallFill === 'number' ? `, ${formatPercent(overallFill)} overall` : '';
    const name = record.name.replace(/, [\d.]+% overall$/, '').slice(0, 180) + aim;
    return action.run(() => startFrom({ id: record.id }, { overallFill, name }));
  };
  // Rounded down, so that the point's own rules meet it.
  const pick = useCallback(
    (at: number) => planFor(Math.min(9999, Math.floor(1e4 * curve.points[at].overallFillRate)) / 1e4),
    [curve],
  );
  return (
    <>
      <Figure picture={picture} onPick={pick} bare />
      <form
        class="row downloads"
        onSubmit={(event) => {
          event.preventDefault();
          planFor(specOfGoal({ kind: 'overallFill', overallFill: typed, stockBudget: '' }).overallFill);
        }}
      >
        <TextField label={OPTION_LABELS.overallFill} numeric placeholder="95%" value={typed} onChange={setTyped} />
        <button type="submit" class="button" aria-disabled={action.busy}>
          {action.busy ? 'Starting…' : 'Make that plan'}
        </button>
        <p class="hint">
          Or click a blue dot. The new plan is made from the same files
          {record.plan?.backtest && ', without a back-test'}.
        </p>
      </form>
      <Alert error={action.error} />
    </>
  );
}
