import type { JSX } from 'preact';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import type { RobustRule } from '../../lib/study/robust/types.js';
import { DiscoveryAnswer, RobustAnswer, WorthCard } from '../findings/decisions/answers.js';
import { type Decisions, discoveryPictures } from '../findings/decisions/decisions.js';
import { policyMap } from '../pictures/policy/policy-map.js';
import { Card, Points } from '../ui/card.js';
import { figure } from './report-head.js';

export function DecisionPages({ discovery, robust, record }: Decisions & { record: SweepRecord }): JSX.Element {
  return (
    <>
      {discovery && (
        <Card title="When does it go wrong?" class="tight">
          <DiscoveryAnswer found={discovery} record={record} />
        </Card>
      )}
      {discovery && discoveryPictures(discovery, record).map(figure)}
      {robust && (
        <Card title={`The one rule with the least ${robust.by} regret`} class="tight">
          <RobustAnswer found={robust} />
        </Card>
      )}
      {robust?.policy && <RulePages found={robust} />}
    </>
  );
}

function RulePages({ found }: { found: RobustRule }): JSX.Element {
  return (
    <>
      {figure(policyMap(found.policy, found.plant))}
      <Card title="The rule in words" class="tight">
        <Points texts={found.rule} />
      </Card>
      <WorthCard found={found} />
    </>
  );
}
