import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { formatPercent } from '../../../lib/wording/numbers.js';
import { api } from '../../api.js';
import { useAction, useLoad } from '../../background/requests.js';
import { DiscoveryAnswer } from '../../findings/decisions/answers.js';
import { type Choices, discoveryPictures, usualMark } from '../../findings/decisions/decisions.js';
import { Figures } from '../../pictures/figure.js';
import { Button, Select } from '../../ui/controls.js';
import { Card } from '../../ui/layout.js';
import { Alert, Pending } from '../../ui/states.js';
import { rowNoun } from '../../wording.js';
import { Filters, filterColumns, UNSOLVED } from '../filters.js';

interface DiscoverProps {
  record: SweepRecord;
  /** `mark` is undefined until the user asks. */
  choices: Pick<Choices, 'mark' | 'box'>;
  onChange(choices: Pick<Choices, 'mark' | 'box'>): void;
}

export function DiscoverPanel({ record, choices: { mark, box }, onChange }: DiscoverProps): JSX.Element {
  const onMark = (next: string[]): void => {
    // "Not solved" alone is only this card's suggestion, so the user's first condition takes its place.
    const isSuggested = mark?.length === 1 && mark[0] === UNSOLVED;
    onChange({ mark: next.filter((condition) => !isSuggested || condition !== UNSOLVED), box: undefined });
  };
  const columns = useMemo(() => filterColumns(record), [record.id]);
  const action = useAction();
  const begin = (): Promise<void> => action.run(async (wait) => onMark(usualMark(await api.overview(record.id, wait))));
  return (
    <Card
      title="When does it go wrong?"
      hint="Say what going wrong means, and find the ranges of the inputs in which it happens."
      actions={!mark && <Button label="Find where" busy={action.busy} onClick={begin} />}
      label
    >
      <Alert error={action.error} />
      {mark && <Filters columns={columns} where={mark} noun="condition" onChange={onMark} />}
      {mark?.length === 0 && <p class="muted">Add a condition to mark the {rowNoun(record)}s that go wrong.</p>}
      {mark && mark.length > 0 && (
        <Search
          key={JSON.stringify(mark)}
          record={record}
          where={mark}
          step={box}
          setStep={(step) => onChange({ mark, box: step })}
        />
      )}
    </Card>
  );
}

interface SearchProps {
  record: SweepRecord;
  where: string[];
  step: number | undefined;
  setStep(step: number | undefined): void;
}

function Search({ record, where, step, setStep }: SearchProps): JSX.Element {
  const search = useLoad(`${record.batches.finished} ${step}`, (_, wait) =>
    api.discover(record.id, { where, box: step }, wait),
  );
  const { value, error, progress, stale } = search;
  const pictures = useMemo(() => (value ? discoveryPictures(value, record) : []), [value]);
  if (error || !value || progress)
    return (
      <Pending of={search} failure="The search failed" bare>
        Searching for the box…
      </Pending>
    );

  const { path } = value;
  const steps = path.map(
    ({ coverage, density }, at) =>
      [String(at), `Step ${at}: coverage ${formatPercent(coverage)}, density ${formatPercent(density)}`] as const,
  );
  return (
    <div class={stale ? 'stack stale' : 'stack'}>
      <DiscoveryAnswer found={value} record={record} />
      {pictures.length > 0 && (
        <div class="row">
          <Select
            label="Box to take"
            value={String(step ?? '')}
            options={[['', 'The best box'], ...steps]}
            onChange={(chosen) => setStep(chosen ? Number(chosen) : undefined)}
          />
        </div>
      )}
      <Figures pictures={pictures} onPick={setStep} bare />
    </div>
  );
}
