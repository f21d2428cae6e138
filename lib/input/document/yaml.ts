// js-yaml stays at version 4: version 5 refuses a closing bracket at the indent of its key, which is how people type it.
import { CORE_SCHEMA, loadAll, Type, YAMLException } from 'js-yaml';
import { caught, InputError, LimitError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { MAX_DOCUMENT_ENTRIES, MAX_NESTING, MAX_YAML_BYTES, MEGABYTE } from '../limits.js';
import { lineAt, nestedTooDeeply, tooManyEntries } from '../refusals.js';

const MERGE_KEY = new Type('tag:yaml.org,2002:merge', { kind: 'scalar', resolve: (text) => text === '<<' });
const SCHEMA = CORE_SCHEMA.extend({ implicit: [MERGE_KEY] });
/** For the library's reasons, the first that fits. */
const FIXES: [RegExp, string][] = [
  [/^tab/, 'Indent with spaces.'],
  [/escape|hexadecimal/, 'Write a path with / between its folders.'],
  [/duplicated/, 'The key is given twice. Remove one.'],
  [/alias/, 'Add its anchor above, or put the text in quotes.'],
  [/flow|quoted|JSON/, 'Check that each bracket and quote here or above is closed, with commas between the items.'],
  [/./, 'Write one "key: value" a line, with a space after the colon, and indent keys of one group alike.'],
];

/** The value of a YAML document. JSON that is not strict also ends here, so that its error has a line. */
export function parseYaml(text: string): unknown {
  const tooLong = `this is not valid JSON, and it is past the limit of ${MAX_YAML_BYTES / MEGABYTE} MB for YAML. Shorten it, or save it as JSON.`;
  if (text.length > MAX_YAML_BYTES) throw new LimitError({ key: '', message: tooLong });
  const loaded = caught(() => loadAll(text, null, { schema: SCHEMA }), YAMLException);
  if (loaded instanceof YAMLException) throw syntaxError(text, loaded);
  const [found = null, ...others] = loaded.filter((value) => (value ?? null) !== null);
  const message = 'the file holds a second document. Remove the --- line before it, or give it a file of its own.';
  if (others.length > 0) throw new InputError({ key: '', message });
  return withinLimits(found, 0, { left: MAX_DOCUMENT_ENTRIES });
}

function syntaxError(text: string, cause: YAMLException): InputError {
  if (cause.reason.includes('maxDepth')) return nestedTooDeeply();
  const line = lineAt(text, Math.min(cause.mark?.position ?? 0, text.trimEnd().length));
  const [language, reason] = [/^\s*[[{]/.test(text) ? 'JSON' : 'YAML', cause.reason.slice(0, 120)];
  const fix = FIXES.find(([fits]) => fits.test(`${reason} ${language}`))?.[1];
  const message = `line ${line}: this is not valid ${language}, near ${quote(text.split('\n', line)[line - 1].trim())} (${reason}). ${fix}`;
  return new InputError({ key: '', message }, { cause });
}

/** An alias shares its anchor's value, so a short file can describe a vast tree, or an endless one. A long text counts for many. */
function withinLimits(value: unknown, depth: number, budget: { left: number }): unknown {
  budget.left -= typeof value === 'string' ? 1 + (value.length >> 6) : 1;
  if (budget.left < 0) throw tooManyEntries();
  if (typeof value !== 'object' || value === null) return value;
  if (depth >= MAX_NESTING) throw nestedTooDeeply();
  for (const entry of Array.isArray(value) ? value : Object.entries(value).flat())
    withinLimits(entry, depth + 1, budget);
  return value;
}
