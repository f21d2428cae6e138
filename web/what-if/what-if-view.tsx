import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatCell } from '../../lib/wording/cells.js';
import { keep, recall, useKept } from '../background/kept.js';
import { inPlainWords } from '../plain-words.js';
import { linkTo, useAddress } from '../route.js';
import { type Draft, draftFromQuery, EXAMPLE, queryOf, SHOP, scenarioOf } from '../scenario/draft.js';
import { ScenarioFields } from '../scenario/scenario-fields.js';
import { Button } from '../ui/controls.js';
import { Heading } from '../ui/layout.js';
import { Empty, Loading } from '../ui/states.js';
import { Advice, levelsStat } from './advice.js';
import { type SolverState, useSolver } from './use-solver.js';

const PRESETS = [
  ['Reset to the example', EXAMPLE],
  ['A shop with set-ups', SHOP],
] as const;

export function WhatIfView({ query }: { query: URLSearchParams }): JSX.Element {
  const [draft, setDraft] = useState<Draft>(() => draftFromQuery(query) ?? recall('scenario') ?? EXAMPLE);
  const [setAside, setSetAside] = useKept<Draft | undefined>('scenario set aside', () => undefined);
  const state = useSolver(scenarioOf(draft));
  const { optimum, comparison, problems, solving, comparing } = state;
  const reasons = problems.map(({ message }) => inPlainWords(message)).join('\n');
  useEffect(() => keep('scenario', draft), [draft]);
  useAddress(linkTo(['what-if'], queryOf(draft)));
  /** A scenario that was typed is set aside, and never overwritten. */
  const load = (next: Draft): void => {
    const isTyped = PRESETS.every(([, preset]) => `${queryOf(preset)}` !== `${queryOf(draft)}`);
    if (isTyped || next === setAside) setSetAside(isTyped ? draft : undefined);
    setDraft(next);
  };

  return (
    <>
      <Heading
        title="What if"
        about="Move a slider and see how fast to produce. Use one unit of time throughout, such as a day."
      >
        {setAside && <Button label="Back to my scenario" onClick={() => load(setAside)} />}
        {PRESETS.map(([label, preset]) => (
          <Button key={label} label={label} onClick={() => load(preset)} />
        ))}
        <Button kind="primary" label="Sweep this scenario" href={linkTo(['launch'], queryOf(draft))} />
      </Heading>
      {solving && optimum && (
        <p class="working" aria-hidden="true">
          Solving…
        </p>
      )}
      <div class="what-if">
        <form class="card" aria-label="Scenario" onSubmit={(event) => event.preventDefault()}>
          <ScenarioFields draft={draft} problems={problems} sliders onChange={setDraft} />
          <p class="ticker" aria-hidden="true">
            {inBrief(state)}
          </p>
        </form>
        <div class={solving && optimum ? 'stack stale' : 'stack'} aria-busy={solving}>
          <p class="unseen" role="status">
            {!solving && inBrief(state)}
          </p>
          {problems.length > 0 ? (
            <div class="card">
              <Empty title="This scenario has no answer">{reasons}</Empty>
            </div>
          ) : optimum ? (
            <Advice optimum={optimum} comparison={comparison} comparing={comparing && !solving} />
          ) : (
            <Loading>Solving…</Loading>
          )}
        </div>
      </div>
    </>
  );
}

function inBrief({ optimum, problems }: SolverState): string {
  if (problems.length > 0) return 'This scenario has no answer';
  if (!optimum) return 'Solving…';
  const { cost, metrics } = optimum;
  const { label, value } = levelsStat(optimum);
  return `Cost ${formatCell('cost', cost)} · fill rate ${formatCell('fillRate', metrics?.fillRate)} · ${value.includes('→') ? 'stock' : label.toLowerCase()} ${value}`;
}
