import type { JSX } from 'preact';
import { startAndShow } from '../../api.js';
import { useAction } from '../../background/requests.js';
import { Button } from '../../ui/controls.js';
import { Alert } from '../../ui/states.js';

/** Plans from a back-test's own files and figures, over the whole log. */
export function PlanAgain({ id }: { id: string }): JSX.Element {
  const action = useAction();
  return (
    <>
      <Button
        label="Plan again without a back-test"
        busy={action.busy}
        onClick={() => action.run(() => startAndShow({ from: { id } }))}
      />
      <Alert error={action.error} />
    </>
  );
}
