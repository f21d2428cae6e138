import type { JSX } from 'preact';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { caught, InputError } from '../../../lib/vocabulary/errors.js';
import { api } from '../../api.js';
import { useKept } from '../../background/kept.js';
import { current, TYPING_MS, useLoad } from '../../background/requests.js';
import { changeInWords, OTHER_CHANGES, USUAL_CHANGES, valuesOf } from '../../findings/cases/variations.js';
import { EstimatePanel, StartButton } from '../../launch/estimate-panel.js';
import { TextField, Tick } from '../../ui/controls.js';
import { Fold } from '../../ui/layout.js';

/** Starts a what-if from a finished plan: a case for each combination of the values that are typed. */
export function WhatIfForm({ record }: { record: SweepRecord }): JSX.Element {
  const [{ texts, regret }, setForm] = useKept(`what if ${record.id}`, () => ({
    texts: {} as Record<string, string>,
    regret: true,
  }));
  const [vary, problems]: [Record<string, number[]>, Record<string, string>] = [{}, {}];
  for (const [key, text] of Object.entries(texts)) {
    const values = caught(() => valuesOf(key, text), InputError);
    if (values instanceof Error) problems[key] = values.message;
    else if (values.length > 0) vary[key] = values;
  }
  const from = { id: record.id };
  const keys = { vary, regret, name: `${record.name.slice(0, 180)}: what if` };
  const isWhole = Object.keys(vary).length > 0 && Object.keys(problems).length === 0;
  const estimate = useLoad(
    JSON.stringify([isWhole, keys]),
    async () => (isWhole ? api.sweeps.estimate({ from, ...keys }) : undefined),
    { delayMs: TYPING_MS },
  );
  const fields = (changes: typeof USUAL_CHANGES): JSX.Element => (
    <div class="fields even">
      {Object.entries(changes).map(([key, [label, example]]) => (
        <TextField
          key={key}
          label={label}
          value={texts[key] ?? ''}
          hint={vary[key]?.map((value) => changeInWords(key, value)).join(', ') ?? `Such as ${example}`}
          problem={problems[key]}
          onChange={(text) => setForm({ regret, texts: { ...texts, [key]: text } })}
        />
      ))}
    </div>
  );
  return (
    <>
      <p class="muted">
        Type one or more values in any field. Each combination is a case, and every item is planned again in it.
      </p>
      {fields(USUAL_CHANGES)}
      <Fold summary="Other changes" opensFor={Object.keys(OTHER_CHANGES).some((key) => texts[key])}>
        {fields(OTHER_CHANGES)}
      </Fold>
      <Tick
        label="Price keeping today’s rules"
        hint="The table’s min and max or, where it has none, this plan’s."
        checked={regret}
        onChange={(on) => setForm({ texts, regret: on })}
      />
      <EstimatePanel estimate={estimate} unit="Cases" idle="The count and the time show here." />
      <StartButton label="Plan the cases" spec={isWhole && current(estimate) && { from, ...keys }} />
    </>
  );
}
