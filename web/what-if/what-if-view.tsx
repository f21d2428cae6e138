import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatCell } from '../../lib/wording/cells.js';
import { linkTo, useAddress } from '../route.js';
import { type Draft, draftFromQuery, EXAMPLE, queryOf, SHOP, scenarioOf } from '../scenario/draft.js';
import { ScenarioFields } from '../scenario/scenario-fields.js';
import { Heading } from '../ui/heading.js';
import { Empty, Loading } from '../ui/states.js';
import { inPlainWords } from '../wording.js';
import { Advice, levelsStat } from './advice.js';
import { type SolverState, useSolver } from './use-solver.js';

/** So that a look at another view does not lose the scenario. */
let lastDraft = EXAMPLE;

export function WhatIfView({ query }: { query: URLSearchParams }): JSX.Element {
  const [draft, setDraft] = useState<Draft>(() => draftFromQuery(query) ?? lastDraft);
  const state = useSolver(scenarioOf(draft));
  const { optimum, comparison, problems, solving, comparing } = state;
  const reasons = problems.map(({ message }) => inPlainWords(message)).join('\n');
  lastDraft = draft;
  useAddress(linkTo(['what-if'], queryOf(draft)));

  return (
    <>
      <Heading
        title="What if"
        about="Move a slider and see how fast to produce. Use one unit of time throughout, such as a day."
      >
        <button type="button" class="button" onClick={() => setDraft(EXAMPLE)}>
          Reset to the example
        </button>
        <button type="button" class="button" onClick={() => setDraft(SHOP)}>
          A shop with set-ups
        </button>
        <a class="button primary" href={linkTo(['launch'], queryOf(draft))}>
          Sweep this scenario
        </a>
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
