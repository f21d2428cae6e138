import type { JSX } from 'preact';
import { AWS_SERVICES } from '../../lib/runs/estimate/prices.js';
import type { Estimate } from '../../lib/runs/storage/records.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { formatRoughDuration } from '../../lib/wording/time.js';
import { api, startAndShow } from '../api.js';
import { type Loaded, useAction, useLoad } from '../background/requests.js';
import { isNoDemand } from '../table/reading-card.js';
import { Button } from '../ui/controls.js';
import { Stats } from '../ui/layout.js';
import { Alert, Warnings } from '../ui/states.js';

/** The count, the time and, on AWS, the price of a sweep before it starts, or why it cannot start. */
export function EstimatePanel({
  estimate,
  unit = 'Scenarios',
  idle = 'Choose a file to see its count and time.',
}: {
  estimate: Loaded<Estimate | undefined>;
  unit?: string;
  idle?: string;
}): JSX.Element {
  const { value, error, stale, reload } = estimate;
  const isOnAws = Boolean(useLoad('deployment', api.deployment).value?.stack);
  if (error) return <Alert error={error} retry={reload} />;
  if (!value) return <p class="muted">{stale ? `Counting the ${unit.toLowerCase()}…` : idle}</p>;
  const { scenarios, batches, seconds, dollars, warnings } = value;
  const stats = [
    { label: unit, value: formatNumber(scenarios), note: `in ${plural(batches, 'batch', 'batches')}` },
    { label: 'Time', value: formatRoughDuration(seconds), note: 'estimated' },
  ];
  return (
    <div class={stale ? 'stack stale' : 'stack'} aria-busy={stale} aria-live="polite">
      <Stats stats={stats} />
      {isOnAws && (
        <table>
          <tbody>
            <tr>
              <th scope="row">
                <b>Price on AWS</b>
              </th>
              <td class="number">
                <b>{inDollars(dollars.total)}</b>
              </td>
            </tr>
            {Object.entries(AWS_SERVICES).map(([key, name]) => (
              <tr key={key} class="hint part">
                <th scope="row">{name}</th>
                <td class="number">{inDollars(dollars[key as keyof typeof AWS_SERVICES])}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <Warnings warnings={warnings.filter((warning) => !isNoDemand(warning))} />
      {warnings.some(isNoDemand) && (
        <p class="notice bad">
          <b>No column sets the demand.</b> Every item would get the same arrival rate.
        </p>
      )}
    </div>
  );
}

function inDollars(amount: number): string {
  if (amount > 0 && amount < 0.0001) return '<$0.0001';
  return amount.toLocaleString('en-US', {
    style: 'currency',
    currency: 'USD',
    maximumFractionDigits: amount < 0.1 ? 4 : 2,
  });
}

/** Starts a sweep and shows it, or says why that failed. There is no `spec` until the form is ready. */
export function StartButton({ label, spec }: { label: string; spec?: object | false }): JSX.Element {
  const action = useAction();
  const start = (): Promise<void> => action.run(() => startAndShow(spec as object));
  return (
    <>
      <Alert error={action.error} />
      <Button
        kind="primary"
        label={action.busy ? 'Starting…' : label}
        disabled={!spec || action.busy}
        onClick={start}
      />
    </>
  );
}
