import type { JSX } from 'preact';
import { useCallback, useMemo, useState } from 'preact/hooks';
import type { Curve } from '../../../lib/plan/price/curve.js';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { formatPercent } from '../../../lib/wording/numbers.js';
import { startAndShow } from '../../api.js';
import { type Loaded, useAction } from '../../background/requests.js';
import { Figure } from '../../pictures/figure.js';
import { stockAgainstFill } from '../../pictures/plan/fill-curve.js';
import { OPTION_LABELS } from '../../plain-words.js';
import { specOfGoal } from '../../plan/plan-base.js';
import { Button, TextField } from '../../ui/controls.js';
import { Card } from '../../ui/layout.js';
import { Alert, Pending } from '../../ui/states.js';

const TITLE = 'Stock in money against fill';

interface CurveCardProps {
  record: SweepRecord;
  /** It has no value until it is asked for. */
  curve: Loaded<Curve | undefined>;
  onAsk(): void;
}

/** What each overall fill takes in stock, and the means to make that plan. */
export function CurveCard({ record, curve, onAsk }: CurveCardProps): JSX.Element {
  const { value, error, stale } = curve;
  if (!value && !error && !stale) {
    const hint = 'Plans every item again at ten levels of service, so it takes several times as long as the plan did.';
    return <Card title={TITLE} hint={hint} actions={<Button label="Draw the curve" onClick={onAsk} />} label />;
  }
  return (
    <Card label={TITLE}>
      {value ? (
        <Drawn record={record} curve={value} />
      ) : (
        <Pending of={curve} failure="The curve could not be drawn" bare>
          Working out the stock that each fill takes…
        </Pending>
      )}
    </Card>
  );
}

function Drawn({ record, curve }: { record: SweepRecord; curve: Curve }): JSX.Element {
  const [typed, setTyped] = useState('');
  const action = useAction();
  const picture = useMemo(() => stockAgainstFill(curve, record.counts.solved), [curve]);
  const planFor = (overallFill: unknown): Promise<void> => {
    const aim = typeof overallFill === 'number' ? `, ${formatPercent(overallFill)} overall` : '';
    const name = record.name.replace(/, [\d.]+% overall$/, '').slice(0, 180) + aim;
    return action.run(() => startAndShow({ from: { id: record.id }, overallFill, name }));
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
        <Button label={action.busy ? 'Starting…' : 'Make that plan'} type="submit" busy={action.busy} />
        <p class="hint">
          Or click a blue dot. The new plan is made from the same files
          {record.plan?.backtest && ', without a back-test'}.
        </p>
      </form>
      <Alert error={action.error} />
    </>
  );
}
