import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import type { ChosenBox, Discovery, Points } from '../../../lib/study/discovery/types.js';
import { formatPercent } from '../../../lib/wording/numbers.js';
import { api } from '../../api.js';
import { useAction, useLoad } from '../../background/requests.js';
import { DiscoveryAnswer } from '../../findings/decisions/answers.js';
import { type Choices, usualMark } from '../../findings/decisions/decisions.js';
import { boxedScenarios } from '../../pictures/decisions/boxed-scenarios.js';
import { tradeOff } from '../../pictures/decisions/trade-off.js';
import { Figure } from '../../pictures/figure.js';
import { reworded } from '../../pictures/picture.js';
import { OptionList } from '../../ui/fields.js';
import { Alert, Failure, Loading } from '../../ui/states.js';
import { inItsTerms, rowNoun } from '../../wording.js';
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
    <section class="card stack" aria-label="When does it go wrong?">
      <div class="row spread">
        <div>
          <h2>When does it go wrong?</h2>
          <p class="hint">Say what going wrong means, and find the ranges of the inputs in which it happens.</p>
        </div>
        {!mark && (
          <button type="button" class="button" aria-disabled={action.busy} onClick={begin}>
            Find where
          </button>
        )}
      </div>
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
    </section>
  );
}

interface SearchProps {
  record: SweepRecord;
  where: string[];
  step: number | undefined;
  setStep(step: number | undefined): void;
}

function Search({ record, where, step, setStep }: SearchProps): JSX.Element {
  const { value, error, progress, stale, reload } = useLoad(`${record.batches.finished} ${step}`, (_, wait) =>
    api.discover(record.id, { where, box: step }, wait),
  );
  if (error) return <Failure title="The search failed" error={error} retry={reload} />;
  if (!value || progress) return <Loading progress={progress}>Searching for the box…</Loading>;
  const { box, points, path } = value;
  const steps = path.map(
    ({ coverage, density }, at) =>
      [String(at), `Step ${at}: coverage ${formatPercent(coverage)}, density ${formatPercent(density)}`] as const,
  );
  return (
    <div class={stale ? 'stack stale' : 'stack'}>
      <DiscoveryAnswer found={value} record={record} />
      {box && points && (
        <>
          <div class="row">
            <select
              aria-label="Box to take"
              value={step ?? ''}
              onChange={({ currentTarget }) => setStep(currentTarget.value ? Number(currentTarget.value) : undefined)}
            >
              <OptionList options={[['', 'The best box'], ...steps]} />
            </select>
          </div>
          <Pictures record={record} found={value} box={box} points={points} onPick={setStep} />
        </>
      )}
    </div>
  );
}

function Pictures({
  record,
  found,
  box,
  points,
  onPick,
}: {
  record: SweepRecord;
  found: Discovery;
  box: ChosenBox;
  points: Points;
  onPick(step: number): void;
}): JSX.Element {
  const pictures = useMemo(
    () =>
      [boxedScenarios(found, box, points), tradeOff(found.path, box)].map((picture) =>
        reworded(picture, (text) => inItsTerms(record, text)),
      ),
    [found],
  );
  return (
    <div class="pair">
      {pictures.map((picture) => (
        <Figure key={picture.title} picture={picture} onPick={onPick} bare />
      ))}
    </div>
  );
}
