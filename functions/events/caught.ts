/** An error, as a Step Functions `Catch` passes it on. */
export interface Caught {
  Error?: string;
  Cause?: string;
}

const MAX_REASON_LENGTH = 1_000;

/** What went wrong, for people. The cause of a function's error is JSON that holds its message and a stack trace. */
export function reasonOf({ Error: name = 'Unknown error', Cause: cause }: Caught): string {
  return (cause ? `${messageIn(cause)} (${name})` : name).slice(0, MAX_REASON_LENGTH);
}

function messageIn(cause: string): string {
  try {
    return JSON.parse(cause).errorMessage ?? cause;
  } catch {
    return cause;
  }
}
