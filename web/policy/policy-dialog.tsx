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
import { Button } from '../ui/controls.js';
import { Dialog } from '../ui/dialog.js';
import { Fold } from '../ui/layout.js';
import { Pending } from '../ui/states.js';
import { PolicyPanel } from './policy-panel.js';

/** The policy that a sweep stored for one scenario. */
export function PolicyDialog(props: { sweepId: string; index: number; onClose(): void }): JSX.Element {
  const { sweepId, index, onClose } = props;
  const loaded = useLoad(`${sweepId} ${index}`, () => api.sweeps.policy(sweepId, index));
  const policy = loaded.value;
  return (
    <Dialog title={scenarioName(policy ?? { index, label: null })} onClose={onClose}>
      {policy ? (
        <StoredAdvice policy={policy} />
      ) : (
        <Pending of={loaded} failure="The policy could not be loaded" bare>
          Loading the policy…
        </Pending>
      )}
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
        <Button label="Open in What if" href={linkTo(['what-if'], queryOf(draftOf(policy.scenario)))} />
      </div>
      <PolicyPanel policy={policy} plant={scenario} notes={describeStored(scenario, policy)} />
      <Fold summary={<h2>Inputs</h2>}>
        <InputsTable base={policy.scenario} />
      </Fold>
    </>
  );
}
