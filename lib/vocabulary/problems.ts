import type { core, ZodObject } from 'zod';
import { InputError, type Problem } from './errors.js';
import { keyForSymbol } from './keys.js';
import { suggest } from './suggest.js';

const MOST_PROBLEMS = 10;
const LONGEST_QUOTE = 40;

/** A value as it appears inside a message: short, and on one line. */
export function quote(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }
  if (Array.isArray(value)) return 'a list';
  if (value === null) return 'an empty value';
  return typeof value === 'object' || typeof value === 'function' ? 'a group of keys' : String(value);
}

/**
 * Turns a schema's issues into messages that name the key, the value and the fix. A schema's own error text
 * continues the sentence "KEY …", as in "must be above 0". `knownKeys` lists the keys allowed at a path.
 */
export function describeIssues(
  issues: readonly core.$ZodIssue[],
  input: unknown,
  knownKeys: (path: PropertyKey[]) => readonly string[],
): Problem[] {
  const unknown: Problem[] = [];
  const meant = new Set<string>();
  for (const issue of issues) {
    if (issue.code !== 'unrecognized_keys') continue;
    const known = knownKeys(issue.path);
    for (const name of issue.keys.slice(0, MOST_PROBLEMS)) {
      const symbol = keyForSymbol(name);
      const guess = symbol && known.includes(symbol) ? symbol : suggest(name, known);
      const key = dotted([...issue.path, name]);
      if (guess) meant.add(dotted([...issue.path, guess]));
      const fix = guess ? `Did you mean ${guess}?` : `Remove it, or use one of: ${known.join(', ')}.`;
      unknown.push({ key, message: `unknown key ${quote(key)}. ${fix}` });
    }
  }
  const others = issues.flatMap((issue): Problem[] => {
    if (issue.code === 'unrecognized_keys') return [];
    const key = dotted(issue.path);
    const value = issue.path.reduce<unknown>((at, step) => (at as Record<PropertyKey, unknown>)?.[step], input);
    if (value !== undefined || key === '') {
      return [{ key, message: `${key || 'the input'} ${issue.message}, but is ${quote(value)}.` }];
    }
    // A misspelt key is also a missing one; saying so twice hides the fix.
    return meant.has(key) ? [] : [{ key, message: `${key} is missing. Add it: it ${issue.message}.` }];
  });
  return [...unknown, ...others].slice(0, MOST_PROBLEMS);
}

function dotted(path: PropertyKey[]): string {
  return path.map(String).join('.');
}

/** A value as its schema reads it, or else an `InputError` that names each fault. */
export function checkedBy<Schema extends ZodObject>(
  schema: Schema,
  value: unknown,
  code?: string,
): core.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new InputError(
    describeIssues(parsed.error.issues, value, () => Object.keys(schema.shape)),
    { code },
  );
}

/** The keys that have a value, among `keys` if there are any. */
export function definedIn<Group extends object>(group: Group, keys?: readonly string[]): Partial<Group> {
  const entries = Object.entries(group).filter(([key, value]) => value !== undefined && (keys?.includes(key) ?? true));
  return Object.fromEntries(entries) as Partial<Group>;
}
