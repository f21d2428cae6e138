import { type Document, isScalar, Lexer, parseAllDocuments, visit, type YAMLError } from 'yaml';
import { InputError, LimitError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { MAX_DOCUMENT_ENTRIES, MAX_NESTING, MAX_YAML_ALIASES, MAX_YAML_BYTES, MAX_YAML_TOKENS } from '../limits.js';
import { lineAt, nestedTooDeeply, noteKey, tooManyEntries } from '../refusals.js';

const KEY_PER_LINE = 'Write one "key: value" a line, with a space after the colon, and indent keys of one group alike.';
const CLOSE_IT = 'Check that each bracket and quote here or above is closed, with commas between the items.';

/** The library's own test for repeated keys takes quadratic time. */
const OPTIONS = { merge: true, uniqueKeys: false, logLevel: 'silent', prettyErrors: false } as const;
const FIXES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  BAD_DQ_ESCAPE: 'Write a path with / between its folders.',
};

/** The value of a YAML document. JSON that is not strict also ends here, so that its error has a line. */
export function parseYaml(text: string): unknown {
  checkSize(text);
  const documents = parseAllDocuments(text, OPTIONS);
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) throw error.code === 'RESOURCE_EXHAUSTION' ? nestedTooDeeply() : syntaxError(text, error);
  const [found, second] = documents.filter(({ contents: own }) => (isScalar(own) ? own.value : own) !== null);
  if (second) {
    const message = `line ${lineAt(text, second.range[0])}: a second document starts here. Remove the --- line, or give it a file of its own.`;
    throw new InputError({ key: '', message });
  }
  return found ? expanded(text, found) : null;
}

/** Before the parser has built anything large. */
function checkSize(text: string): void {
  const tooLong = `this is not valid JSON, and it is past the limit of ${MAX_YAML_BYTES / 2 ** 20} MB for YAML. Shorten it, or save it as JSON.`;
  if (text.length > MAX_YAML_BYTES) throw new LimitError({ key: '', message: tooLong });
  const message = `there are more words and signs than the limit of ${MAX_YAML_TOKENS} for YAML. Give a range in place of a long list, or save it as JSON.`;
  let [count, depth] = [0, 0];
  for (const lexeme of new Lexer().lex(text)) {
    if (++count > MAX_YAML_TOKENS) throw new LimitError({ key: '', message });
    depth += lexeme === '[' || lexeme === '{' ? 1 : lexeme === ']' || lexeme === '}' ? -1 : 0;
    if (depth > MAX_NESTING) throw nestedTooDeeply();
  }
}

function syntaxError(text: string, error: YAMLError): InputError {
  const line = lineAt(text, Math.min(error.pos[0], text.trimEnd().length));
  const source = text.split('\n', line)[line - 1].trim();
  const language = /^\s*[[{]/.test(text) ? 'JSON' : 'YAML';
  const usual = /flow|quote/i.test(error.message) ? CLOSE_IT : KEY_PER_LINE;
  const fix = language === 'JSON' ? CLOSE_IT : (FIXES[error.code] ?? usual);
  const reason = error.message.slice(0, 120);
  const message = `line ${line}: this is not valid ${language}, near ${quote(source)} (${reason}). ${fix}`;
  return new InputError({ key: '', message }, { cause: error });
}

function expanded(text: string, document: Document.Parsed): unknown {
  let aliases = 0;
  visit(document, {
    Alias(_, alias) {
      if (++aliases > MAX_YAML_ALIASES) throw tooManyAliases();
      if (alias.resolve(document)) return;
      const message = `line ${lineAt(text, alias.range?.[0] ?? 0)}: the alias ${quote(`*${alias.source}`)} has no anchor above it. Add the anchor, or put the text in quotes.`;
      throw new InputError({ key: '', message });
    },
    Map(_, map) {
      const seen = new Map<string, number>();
      for (const { key } of map.items) {
        if (isScalar(key) && key.source !== '<<') noteKey(seen, String(key.value), text, key.range?.[0] ?? 0);
      }
    },
  });
  try {
    return withinLimits(document.toJS({ maxAliasCount: MAX_YAML_ALIASES + 1 }), 0, { left: MAX_DOCUMENT_ENTRIES });
  } catch (cause) {
    if (cause instanceof ReferenceError || cause instanceof RangeError) throw tooManyAliases();
    const message = `this is not valid YAML (${(cause as Error).message}). Write the values out, without << or tags.`;
    throw cause instanceof InputError ? cause : new InputError({ key: '', message }, { cause });
  }
}

function tooManyAliases(): LimitError {
  const message = `the YAML aliases (*name), once expanded, pass the limit of ${MAX_YAML_ALIASES}. Write the values out.`;
  return new LimitError({ key: '', message });
}

/** An alias shares its anchor's value, so a short file can describe a vast tree, or an endless one. */
function withinLimits(value: unknown, depth: number, budget: { left: number }): unknown {
  if (--budget.left < 0) throw tooManyEntries();
  if (typeof value !== 'object' || value === null) return value;
  if (depth >= MAX_NESTING) throw nestedTooDeeply();
  for (const item of Object.values(value)) withinLimits(item, depth + 1, budget);
  return value;
}
