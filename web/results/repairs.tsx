import type { JSX } from 'preact';
import { api } from '../api.js';
import { useAction } from '../background/requests.js';
import { go, linkTo } from '../route.js';
import { Button } from '../ui/controls.js';
import { DeleteButton } from '../ui/dialog.js';
import { Alert } from '../ui/states.js';

/** Buttons for the commands with which the message of a damaged sweep says to mend it or to remove it. */
export function Repairs({ message }: { message: string }): JSX.Element | null {
  const action = useAction();
  const [toResume, toDelete] = ['resume', 'delete'].map(
    (verb) => new RegExp(`stockrate ${verb} ([a-z0-9]+)`).exec(message)?.[1],
  );
  if (!toResume && !toDelete) return null;
  const resume = (id: string): Promise<void> =>
    action.run(() => api.sweeps.resume(id).then(() => go(linkTo(['sweeps', id]))));
  const remove = (id: string): Promise<void> =>
    action.run((wait) => api.sweeps.delete(id, wait).then(() => wait.signal?.aborted || go(linkTo(['sweeps']))));
  return (
    <div class="row">
      {toResume && <Button label="Resume" busy={action.busy} onClick={() => resume(toResume)} />}
      {toDelete && (
        <DeleteButton
          what="sweep"
          consequence="What is left of its results is deleted for good."
          onDelete={() => remove(toDelete)}
        />
      )}
      <Alert error={action.error} />
    </div>
  );
}
