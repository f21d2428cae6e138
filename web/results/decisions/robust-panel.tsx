import type { ComponentChildren, JSX } from 'preact';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { policyFileOf } from '../../../lib/study/robust/policy-file.js';
import { GOALS, type Goal } from '../../../lib/study/robust/types.js';
import { api } from '../../api.js';
import { useLoad } from '../../background/requests.js';
import { RobustAnswer, WorthCard } from '../../findings/decisions/answers.js';
import { PolicyPanel } from '../../policy/policy-panel.js';
import { Segments } from '../../ui/fields.js';
import { saveFile } from '../../ui/save-file.js';
import { Failure, Loading } from '../../ui/states.js';

interface RobustProps {
  record: SweepRecord;
  /** Undefined until the user asks, since the search can take long. */
  by: Goal | undefined;
  onBy(by: Goal): void;
}

const TITLE = 'Which one rule should I run?';

export function RobustPanel({ record, by, onBy }: RobustProps): JSX.Element {
  if (by) return <Search record={record} by={by} onBy={onBy} />;
  const start = (
    <button type="button" class="button" onClick={() => onBy('mean')}>
      Find the rule
    </button>
  );
  return <Card controls={start} />;
}

function Search({ record, by, onBy }: RobustProps & { by: Goal }): JSX.Element {
  const { value, error, progress, stale, reload } = useLoad(`${record.batches.finished} ${by}`, (_, wait) =>
    api.robust(record.id, { by }, wait),
  );
  const found = stale || error ? undefined : value;
  const rule = found?.policy ? found : undefined;
  const controls = (
    <div class="row">
      <Segments
        label="Regret to make least"
        options={GOALS.map((goal) => [goal, `Least ${goal} regret`])}
        value={by}
        onChange={onBy}
      />
      {rule && (
        <button
          type="button"
          class="button"
          onClick={() => saveFile(`rule-${record.id}.json`, policyFileOf(rule), 'application/json')}
        >
          Save the rule
        </button>
      )}
    </div>
  );
  return (
    <>
      <Card controls={controls}>
        {error && <Failure title="The search failed" error={error} retry={reload} />}
        {!error && !found && (
          <Loading progress={progress}>
            Pricing rules in the scenarios…{progress && ' The work goes on if you leave this page.'}
          </Loading>
        )}
        {found && <RobustAnswer found={found} />}
        {rule && <PolicyPanel policy={rule.policy} plant={rule.plant} />}
      </Card>
      {rule && <WorthCard found={rule} />}
    </>
  );
}

function Card({ controls, children }: { controls: JSX.Element; children?: ComponentChildren }): JSX.Element {
  return (
    <section class="card stack" aria-label={TITLE}>
      <div class="row spread">
        <div>
          <h2>{TITLE}</h2>
          <p class="hint">The rule that does best over all the scenarios, and which input is worth measuring first.</p>
        </div>
        {controls}
      </div>
      {children}
    </section>
  );
}
