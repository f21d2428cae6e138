import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { describePolicy, type PlantTraits, policyNotes } from '../../lib/queue/wording/rule.js';
import { Figure } from '../pictures/figure.js';
import type { PolicyTable } from '../pictures/policy/policy-cells.js';
import { policyMap } from '../pictures/policy/policy-map.js';
import { inPlainWords } from '../plain-words.js';
import { paragraphs } from '../ui/layout.js';

interface PolicyPanelProps {
  policy: PolicyTable;
  /** The scenario, or as much of it as the wording needs. */
  plant?: PlantTraits;
  /** Sentences that follow the rule. */
  notes?: string[];
}

const SENTENCES_SHOWN = 6;

/** A policy as a map, and in words. */
export function PolicyPanel({ policy, plant, notes = [] }: PolicyPanelProps): JSX.Element {
  const picture = useMemo(() => policyMap(policy, plant), [policy]);
  const sentences = useMemo(() => describePolicy(policy, plant), [policy]);
  const remarks = useMemo(() => policyNotes(policy, plant), [policy]);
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
        {paragraphs(
          [...remarks, ...notes].map((note) => inPlainWords(note)),
          'muted',
        )}
      </section>
    </div>
  );
}

function Sentences({ sentences }: { sentences: string[] }): JSX.Element {
  return (
    <ul class="rule">
      {sentences.map((sentence) => {
        const [, queue, rule] = /^(With .*? waiting,)?(.*)$/.exec(sentence) as string[];
        return (
          <li key={sentence} class={queue ? undefined : 'finding'}>
            {queue && <span class="hint digest">{queue}</span>}
            {rule}
          </li>
        );
      })}
    </ul>
  );
}
