export interface Check {
  name: string;
  ok: boolean;
  /** What was found and, after a failure, what to do. */
  detail: string;
}

/** A check passes with what `look` returns, and fails with what it throws. */
export async function check(name: string, look: () => string | Promise<string>): Promise<Check> {
  try {
    return { name, ok: true, detail: await look() };
  } catch (error) {
    return { name, ok: false, detail: error instanceof Error ? error.message : String(error) };
  }
}
