import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ScheduleRun } from '../../../lib/schedule/records.js';
import { rulesToWrite } from '../../../lib/schedule/weekly/changed-rules.js';
import { plural } from '../../../lib/wording/numbers.js';
import { api } from '../../api.js';
import { RuleFiles, type RuleSource } from '../../results/rule-files.js';
import { Tick } from '../../ui/controls.js';

/** The rules that a run left in force, as files: all, or only those that it changed. */
export function RulesInForce({ run, children }: { run: ScheduleRun; children: ComponentChildren }): JSX.Element {
  const { schedule, id, rules: { changed = 0, total = 0, changedIn } = {} } = run;
  const [changes, setChanges] = useState(false);
  const source: RuleSource = {
    path: `/v1/schedules/${schedule}/rules`,
    query: { run: id, ...(changes && { changes: 'true' }) },
    check: (warehouse) => api.checkRulesInForce(schedule, { run: id, warehouse }),
    rules: async () => ({
      rules: rulesToWrite(await api.schedules.rules(schedule, { run: id }), { changes, format: 'erpnext' }),
      isPart: changes,
    }),
  };
  return (
    <RuleFiles id={id} source={source}>
      {children}
      {changed > 0 && changed < total && (
        <Tick
          label={`Only the ${plural(changed, 'rule')} that changed${changedIn ? ' before the stock was renewed' : ''}`}
          checked={changes}
          onChange={setChanges}
        />
      )}
    </RuleFiles>
  );
}
