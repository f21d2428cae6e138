import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Segments } from '../ui/controls.js';
import { Heading } from '../ui/layout.js';
import { PlanSchedule } from './plan-schedule.js';
import { SweepSchedule } from './sweep-schedule.js';

const KINDS = [
  ['sweep', 'A table or a scenario'],
  ['plan', 'A plan from an order log'],
] as const;

export function NewSchedule(): JSX.Element {
  const [kind, setKind] = useState<'sweep' | 'plan'>('sweep');
  return (
    <>
      <Heading title="Create a schedule" about="Each run reads its input afresh, and reports which rules changed." />
      <div>
        <Segments<typeof kind> label="What to run" options={KINDS} value={kind} onChange={setKind} />
      </div>
      {kind === 'plan' ? <PlanSchedule /> : <SweepSchedule />}
    </>
  );
}
