import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { current } from '../background/requests.js';
import { EstimatePanel, StartButton } from '../launch/estimate-panel.js';
import { OPTION_LABELS } from '../plain-words.js';
import { TextField, Tick } from '../ui/controls.js';
import { Heading } from '../ui/layout.js';
import { PlanFields } from './plan-fields.js';
import { EMPTY_PLAN, usePlan } from './use-plan.js';

/** The share of the log that a back-test is fitted to, unless another date is chosen. */
const FITTED_SHARE = 2 / 3;

/** The form keeps its files through a look at another view. */
let lastDraft = EMPTY_PLAN;

export function PlanView(): JSX.Element {
  const [draft, setDraft] = useState(lastDraft);
  const [name, setName] = useState('');
  const { fitted, estimate } = usePlan(draft);
  lastDraft = draft;

  const dates = fitted.value?.calendar.dates ?? [];
  const request = fitted.stale ? undefined : current(estimate)?.request;
  const ready = request && draft.backtest !== '' && { ...request, ...(name.trim() && { name: name.trim() }) };
  return (
    <>
      <Heading
        title="Plan from your orders"
        about="Turn an export of order lines into a min and a max for each item."
      />
      <div class="launch">
        <div class="stack">
          <PlanFields {...{ draft, fitted, estimate }} onChange={setDraft} />
        </div>
        <aside class="card stack" aria-label="Before you start">
          <h2>Before you start</h2>
          <EstimatePanel
            estimate={estimate}
            unit="Items"
            idle="Once the log is read, the count and the time show here."
          />
          <Tick
            label="Back-test on my own history"
            hint="Fit the orders before a date, and replay the rest under the rules."
            checked={draft.backtest !== undefined}
            onChange={(on) =>
              setDraft({ ...draft, backtest: on ? (dates[Math.floor(dates.length * FITTED_SHARE)] ?? '') : undefined })
            }
          />
          {draft.backtest !== undefined && (
            <TextField
              label="Replay from"
              type="date"
              value={draft.backtest}
              problem={draft.backtest ? undefined : 'Choose a date within the log.'}
              onChange={(backtest) => setDraft({ ...draft, backtest })}
            />
          )}
          {draft.backtest !== undefined && (
            <TextField
              label={OPTION_LABELS.replanEvery}
              numeric
              value={draft.replanEvery ?? ''}
              placeholder="Four weeks"
              hint="In working days, each time from the orders until then. 0 plans once."
              onChange={(replanEvery) => setDraft({ ...draft, replanEvery })}
            />
          )}
          <TextField label="Name" value={name} placeholder={Object(estimate.value?.request).name} onChange={setName} />
          <StartButton label={draft.backtest === undefined ? 'Make the rules' : 'Run the back-test'} spec={ready} />
        </aside>
      </div>
    </>
  );
}
