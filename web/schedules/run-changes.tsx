import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { describeMove, describeRule } from '../../lib/queue/wording/moves.js';
import { describeTotals } from '../../lib/schedule/changes/wording.js';
import type { Change, ChangeReport, PolicyOutline, Schedule, ScheduleRun } from '../../lib/schedule/records.js';
import { describeKept, WHY } from '../../lib/schedule/weekly/wording.js';
import { scenarioName } from '../../lib/wording/labels.js';
import { formatApart, formatNumber, plural } from '../../lib/wording/numbers.js';
import { formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { inPlainWords } from '../plain-words.js';
import { PolicyDialog } from '../policy/policy-dialog.js';
import { go, linkTo } from '../route.js';
import { Button, Tick } from '../ui/controls.js';
import { Card, type Stat, Stats } from '../ui/layout.js';
import { Pager, usePages } from '../ui/pages.js';
import { Alert } from '../ui/states.js';
import { type Column, Table } from '../ui/table.js';
import { figureCell, figureFormat } from '../wording.js';
import { outcomeOf } from './outcome.js';

const KINDS = {
  moved: ['Changed', 'busy'],
  failed: ['Not solved', 'bad'],
  added: ['Added', 'good'],
  removed: ['Removed', ''],
};

const FOR_SWEEPS = {
  row: 'Scenario',
  changed: 'Policies changed',
  extra: 'Extra cost of the old policy',
  total: 'Extra cost of the old policies',
};
const FOR_PLANS = {
  row: 'Item',
  changed: 'Rules changed',
  extra: 'Extra cost of the old rule',
  total: 'Extra cost of the old rules, a day',
};
type Words = typeof FOR_SWEEPS;

const COLUMNS: Column<Change>[] = [
  ['Case', ({ label }) => label, 'words name'],
  ['Totals', (change) => (change.reason ? inPlainWords(change.reason) : describeTotals(change)), 'reason'],
];

/** Which policies a run found changed, and what keeping the old ones would cost. */
export function RunChanges({ schedule: { name, sweep }, run }: { schedule: Schedule; run: ScheduleRun }): JSX.Element {
  const isPlan = Boolean(sweep.log);
  const words = isPlan ? FOR_PLANS : FOR_SWEEPS;
  const report = run.changes as ChangeReport;
  const [everything, setEverything] = useState(false);
  const pages = usePages(String(everything), async ({ cursor, limit = report.items.length }) => {
    if (everything) return api.schedules.changes(name, run.id, { cursor });
    const end = Number(cursor ?? 0) + limit;
    return { items: report.items.slice(end - limit, end), cursor: end < report.items.length ? String(end) : undefined };
  });
  const [picked, setPicked] = useState<number>();
  const pick = (index: number): void =>
    isPlan ? go(linkTo(['sweeps', run.sweepId ?? '', 'items', String(index)])) : setPicked(index);
  const changes = pages.value?.items ?? [];
  const money = figureFormat(
    'cost',
    changes.flatMap(({ before, after }) => [before?.cost, after?.cost]),
    4,
  );
  const extra = figureCell('cost', changes, ({ extraCost }) => extraCost);
  const byQueue = changes.some(({ before, after }) => [before, after].some((rule) => rule && isByQueue(rule)));
  const nameOf = (change: Change): ComponentChildren =>
    change.after ? (
      <Button kind="link" label={scenarioName(change)} onClick={() => pick(change.index)} />
    ) : (
      scenarioName(change)
    );
  const columns: Column<Change>[] = [
    [words.row, nameOf, 'words name'],
    ['Change', ({ kind }) => <span class={`badge ${KINDS[kind][1]}`}>{KINDS[kind][0]}</span>, 'wide-only'],
    [byQueue ? 'Stock to build up to, with 0, 1, 2, … orders waiting' : 'Rule', ruleCell, 'reason'],
    [
      'Cost',
      ({ before, after }) => [
        before && <div class="muted">{money(before.cost)}</div>,
        after && <div>{money(after.cost)}</div>,
      ],
    ],
    [words.extra, (change) => (change.unstable ? 'unstable' : extra(change))],
  ];
  return (
    <RunCard label="Changes" run={run} finding={outcomeOf(run, sweep)}>
      {describeKept(run) && <p>{describeKept(run)}</p>}
      <Stats stats={statsOf(report, words)} ruled />
      {report.truncated && (
        <Tick
          label={`List every change, not only the ${formatNumber(report.items.length)} that matter most`}
          checked={everything}
          onChange={setEverything}
        />
      )}
      <Alert error={pages.error} />
      {changes.length > 0 && (
        <div class="scroll">
          <Table class="cards" rows={changes} columns={columns} />
        </div>
      )}
      <Pager pages={pages} />
      {picked !== undefined && run.sweepId && (
        <PolicyDialog sweepId={run.sweepId} index={picked} onClose={() => setPicked(undefined)} />
      )}
    </RunCard>
  );
}

function statsOf({ counts, extraCost, unstable, unpriced }: ChangeReport, words: Words): Stat[] {
  const leftOut = [
    unstable > 0 && `${plural(unstable, 'is', 'are')} now unstable`,
    unpriced > 0 && `${formatNumber(unpriced)} not priced`,
  ].filter(Boolean);
  return [
    { label: words.changed, value: formatNumber(counts.moved), note: 'since the run before' },
    { label: 'Unchanged', value: formatNumber(counts.unchanged) },
    {
      label: words.total,
      value: formatNumber(extraCost, 3),
      note: leftOut.length > 0 ? `and ${leftOut.join(', ')}` : 'if you keep them all',
    },
  ];
}

function ruleCell(change: Change): JSX.Element {
  const { before, after, reason, missedTarget, why } = change;
  const isHidden = before && after && outline(before) === outline(after);
  return (
    <>
      {before && <Thresholds label="Was" policy={before} />}
      {after && <Thresholds label="Now" policy={after} against={before} />}
      {reason && <p class="hint reason">{inPlainWords(reason)}</p>}
      {why && why !== 'saving' && !missedTarget && <p class="hint">It changed because {WHY[why]}.</p>}
      {isHidden && !why && <p class="hint">The change: {describeMove(change)}.</p>}
      {missedTarget && (
        <p class="problem">
          The old rule fills{' '}
          {formatApart(missedTarget.fillRate, missedTarget.target).join(', and misses the target of ')}.
        </p>
      )}
    </>
  );
}

/** Whether a rule is told by its thresholds alone. Any other is put in words. */
function isByQueue({ startBelow, shipFromStock }: PolicyOutline): boolean {
  return startBelow === undefined && !shipFromStock;
}

function outline(policy: PolicyOutline): string {
  return isByQueue(policy) ? String(policy.thresholds) : describeRule(policy);
}

function Thresholds(props: { label: 'Was' | 'Now'; policy: PolicyOutline; against?: PolicyOutline }): JSX.Element {
  const { label, policy, against } = props;
  return (
    <div class={label === 'Was' ? 'thresholds muted' : 'thresholds'}>
      <span class="hint">{label}</span>
      {!isByQueue(policy) && <span class="sentence">{outline(policy)}</span>}
      {isByQueue(policy) &&
        policy.thresholds.map((threshold, customers) => {
          const Cell = (against?.thresholds[customers] ?? threshold) === threshold ? 'span' : 'mark';
          return <Cell key={customers}>{threshold}</Cell>;
        })}
    </div>
  );
}

/** The cases of a what-if whose totals a run found changed, those whose cost moved most first. */
export function CaseChanges({ schedule, run }: { schedule: Schedule; run: ScheduleRun }): JSX.Element {
  const { items = [], truncated } = run.changes ?? {};
  return (
    <RunCard label="Changes" run={run} finding={outcomeOf(run, schedule.sweep)}>
      {items.length > 0 && <Table class="cards" rows={items} columns={COLUMNS} />}
      <p class="hint">
        {truncated && `These are the ${formatNumber(items.length)} that matter most. `}
        <a href={linkTo(['sweeps', run.sweepId ?? ''])}>See every case</a>
      </p>
    </RunCard>
  );
}

/** A card about one run, which leads with what it came to. */
export function RunCard(props: {
  label: string;
  run: ScheduleRun;
  finding: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <Card label={props.label}>
      <div>
        <p class="eyebrow">Run of {formatMoment(props.run.startedAt)}</p>
        <p class="finding">{props.finding}</p>
      </div>
      {props.children}
    </Card>
  );
}
