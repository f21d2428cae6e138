import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { describePolicy } from '../../lib/wording/advice.js';
import { Figure } from '../pictures/figure.js';
import type { PolicyTable } from '../pictures/policy/policy-cells.js';
import { policyMap } from '../pictures/policy/policy-map.js';

const SENTENCES_SHOWN = 6;

/** A policy as a map, and in words. */
export function PolicyPanel({ policy }: { policy: PolicyTable }): JSX.Element {
  const picture = useMemo(() => policyMap(policy), [policy]);
  const sentences = useMemo(() => describePolicy(policy), [policy]);
  return (
    <div class="policy">
      <Figure picture={picture} bare />
      <section class="stack tight">
        <h2>The rule in words</h2>
        <Sentences sentences={sentences.slice(0, SENTENCES_SHOWN)} />
        {sentences.length > SENTENCES_SHOWN && (
          <details>
            <summary class="hint">Longer queues</summary>
            <Sentences sentences={sentences.slice(SENTENCES_SHOWN)} />
          </details>
        )}
      </section>
    </div>
  );
}

function Sentences({ sentences }: { sentences: string[] }): JSX.Element {
  return (
    <ul class="rule">
      {sentences.map((sentence) => {
        const [, queue, rule] = /^(.*?,)?(.*)$/.exec(sentence) as string[];
        return (
          <li key={sentence}>
            <span class="hint digest">{queue}</span>
            {rule}
          </li>
        );
      })}
    </ul>
  );
}
