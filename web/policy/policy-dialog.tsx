import type { JSX } from 'preact';
import { parseScenario } from '../../lib/queue/model/scenario.js';
import { describeStored } from '../../lib/queue/wording/advice.js';
import type { StoredPolicy } from '../../lib/runs/storage/records.js';
import { scenarioName } from '../../lib/wording/labels.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { api } from '../api.js';
import { useLoad } from '../background/requests.js';
import { InputsTable } from '../findings/inputs.js';
import { linkTo } from '../route.js';
import { draftOf, queryOf } from '../scenario/draft.js';
import { Dialog } from '../ui/dialog.js';
import { Failure, Loading } from '../ui/states.js';
import { PolicyPanel } from './policy-panel.js';

/** The policy that a sweep stored for one scenario. */
export function PolicyDialog({
  sweepId,
  index,
  onClose,
}: {
  sweepId: string;
  index: number;
  onClose(): void;
}): JSX.Element {
  const { value: policy, error, reload } = useLoad(`${sweepId} ${index}`, () => api.sweeps.policy(sweepId, index));
  return (
    <Dialog title={scenarioName(policy ?? { index, label: null })} onClose={onClose}>
      {error && <Failure title="The policy could not be loaded" error={error} retry={reload} />}
      {!error && !policy && <Loading>Loading the policy…</Loading>}
      {policy && <StoredAdvice policy={policy} />}
    </Dialog>
  );
}

function StoredAdvice({ policy }: { policy: StoredPolicy }): JSX.Element {
  const scenario = parseScenario(policy.scenario);
  const hasQueue = !scenario.shipFromStock && !policy.starts;
  return (
    <>
      <div class="row spread">
        <p class="finding">
          Cost {formatNumber(policy.cost)}
          {hasQueue && `, with a base stock of ${formatNumber(policy.thresholds[0])}`}
        </p>
        <a class="button" href={linkTo(['what-if'], queryOf(draftOf(policy.scenario)))}>
          Open in What if
        </a>
      </div>
      <PolicyPanel policy={policy} plant={scenario} notes={describeStored(scenario, policy)} />
      <details>
        <summary>
          <h2>Inputs</h2>
        </summary>
        <InputsTable base={policy.scenario} />
      </details>
    </>
  );
}
