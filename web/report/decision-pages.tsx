import type { JSX } from 'preact';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import type { RobustRule } from '../../lib/study/robust/types.js';
import { DiscoveryAnswer, RobustAnswer, WorthCard } from '../findings/decisions/answers.js';
import type { Decisions } from '../findings/decisions/decisions.js';
import { boxedScenarios } from '../pictures/decisions/boxed-scenarios.js';
import { tradeOff } from '../pictures/decisions/trade-off.js';
import { reworded } from '../pictures/picture.js';
import { policyMap } from '../pictures/policy/policy-map.js';
import { inItsTerms, inPlainWords } from '../wording.js';
import { figure } from './report-head.js';

export function DecisionPages({ discovery, robust, record }: Decisions & { record: SweepRecord }): JSX.Element {
  return (
    <>
      {discovery && (
        <section class="card stack tight">
          <h2>When does it go wrong?</h2>
          <DiscoveryAnswer found={discovery} record={record} />
        </section>
      )}
      {discovery?.box &&
        discovery.points &&
        [boxedScenarios(discovery, discovery.box, discovery.points), tradeOff(discovery.path, discovery.box)].map(
          (picture) => figure(reworded(picture, (text) => inItsTerms(record, text))),
        )}
      {robust && (
        <section class="card stack tight">
          <h2>The one rule with the least {robust.by} regret</h2>
          <RobustAnswer found={robust} />
        </section>
      )}
      {robust?.policy && <RulePages found={robust} />}
    </>
  );
}

function RulePages({ found }: { found: RobustRule }): JSX.Element {
  return (
    <>
      {figure(policyMap(found.policy, found.plant))}
      <section class="card stack tight">
        <h2>The rule in words</h2>
        <ul class="points">
          {found.rule.map((sentence) => (
            <li key={sentence}>{inPlainWords(sentence)}</li>
          ))}
        </ul>
      </section>
      <WorthCard found={found} />
    </>
  );
}
