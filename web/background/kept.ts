import { useState } from 'preact/hooks';

/** What is too large for the tab's storage still outlasts a look at another view. */
const inMemory = new Map<string, unknown>();

/** State that the user typed. It lasts as long as the browser's tab does: through Back, a reload, and other views. */
export function useKept<T>(name: string, initial: () => T): [T, (value: T) => void] {
  const [value, setValue] = useState(() => recall<T>(name) ?? initial());
  const change = (next: T): void => {
    keep(name, next);
    setValue(next);
  };
  return [value, change];
}

export function recall<T>(name: string): T | undefined {
  try {
    return inMemory.has(name)
      ? (inMemory.get(name) as T)
      : (JSON.parse(sessionStorage.getItem(name) ?? 'null') ?? undefined);
  } catch {
    return undefined;
  }
}

export function keep(name: string, value: unknown): void {
  inMemory.set(name, value);
  try {
    sessionStorage.removeItem(name);
    sessionStorage.setItem(name, JSON.stringify(value ?? null));
  } catch {
    // The storage is full, or turned off.
  }
}
