import type { JSX } from 'preact';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { policyFileOf } from '../../../lib/study/robust/policy-file.js';
import { GOALS, type Goal } from '../../../lib/study/robust/types.js';
import { api } from '../../api.js';
import { current, useLoad } from '../../background/requests.js';
import { RobustAnswer, WorthCard } from '../../findings/decisions/answers.js';
import { PolicyPanel } from '../../policy/policy-panel.js';
import { Button, Segments } from '../../ui/controls.js';
import { Card } from '../../ui/layout.js';
import { saveFile } from '../../ui/save-file.js';
import { Pending } from '../../ui/states.js';

interface RobustProps {
  record: SweepRecord;
  /** Undefined until the user asks, since the search can take long. */
  by: Goal | undefined;
  onBy(by: Goal): void;
}

const CARD = {
  title: 'Which one rule should I run?',
  hint: 'The rule that does best over all the scenarios, and which input is worth measuring first.',
  label: true,
} as const;

export function RobustPanel({ record, by, onBy }: RobustProps): JSX.Element {
  if (by) return <Search record={record} by={by} onBy={onBy} />;
  return <Card {...CARD} actions={<Button label="Find the rule" onClick={() => onBy('mean')} />} />;
}

function Search({ record, by, onBy }: RobustProps & { by: Goal }): JSX.Element {
  const search = useLoad(`${record.batches.finished} ${by}`, (_, wait) => api.robust(record.id, { by }, wait));
  const found = current(search);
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
        <Button
          label="Save the rule"
          onClick={() => saveFile({ name: `rule-${record.id}.json`, type: 'application/json' }, policyFileOf(rule))}
        />
      )}
    </div>
  );
  return (
    <>
      <Card {...CARD} actions={controls}>
        {!found && (
          <Pending of={search} failure="The search failed" bare>
            Pricing rules in the scenarios…{search.progress && ' The work goes on if you leave this page.'}
          </Pending>
        )}{' '}
        {found && <RobustAnswer found={found} />}
        {rule && <PolicyPanel policy={rule.policy} plant={rule.plant} />}
      </Card>
      {rule && <WorthCard found={rule} />}
    </>
  );
}
