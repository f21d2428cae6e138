import { Composer, type CST, type Document, isScalar, Lexer, Parser, visit, type YAMLError } from 'yaml';
import { InputError, LimitError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import {
  MAX_DOCUMENT_ENTRIES,
  MAX_NESTING,
  MAX_YAML_ALIASES,
  MAX_YAML_BYTES,
  MAX_YAML_TOKENS,
  MEGABYTE,
} from '../limits.js';
import { lineAt, nestedTooDeeply, noteKey, tooManyEntries } from '../refusals.js';

const KEY_PER_LINE = 'Write one "key: value" a line, with a space after the colon, and indent keys of one group alike.';
const CLOSE_IT = 'Check that each bracket and quote here or above is closed, with commas between the items.';

const FIXES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  BAD_DQ_ESCAPE: 'Write a path with / between its folders.',
};

/** The value of a YAML document. JSON that is not strict also ends here, so that its error has a line. */
export function parseYaml(text: string): unknown {
  if (text.length > MAX_YAML_BYTES) {
    const message = `this is not valid JSON, and it is past the limit of ${MAX_YAML_BYTES / MEGABYTE} MB for YAML. Shorten it, or save it as JSON.`;
    throw new LimitError({ key: '', message });
  }
  // The library's own test for repeated keys takes quadratic time.
  const composer = new Composer({ merge: true, uniqueKeys: false, logLevel: 'silent' });
  let found: Document.Parsed | undefined;
  for (const document of composer.compose(tokensOf(text), true, text.length)) {
    if (document.errors.length > 0) throw syntaxError(text, document.errors[0]);
    if (!document.contents || (isScalar(document.contents) && document.contents.value === null)) continue;
    if (found) {
      const message = `line ${lineAt(text, document.range[0])}: a second document starts here. Remove the --- line, or give it a file of its own.`;
      throw new InputError({ key: '', message });
    }
    found = document;
  }
  if (!found) return null;
  checkNodes(text, found);
  const value = expand(found);
  checkExpanded(value, 0, { left: MAX_DOCUMENT_ENTRIES });
  return value;
}

/** Feeds the parser a token at a time, so that a limit stops it before it has built anything large. */
function* tokensOf(text: string): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (++count > MAX_YAML_TOKENS) {
      const message = `there are more words and signs than the limit of ${MAX_YAML_TOKENS} for YAML. Give a range in place of a long list, or save it as JSON.`;
      throw new LimitError({ key: '', message });
    }
    yield* parser.next(lexeme);
    // The stack also holds the document, and the scalar being read.
    if (parser.stack.length > MAX_NESTING + 2) throw nestedTooDeeply();
  }
  yield* parser.end();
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

function checkNodes(text: string, document: Document.Parsed): void {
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
}

function tooManyAliases(): LimitError {
  const message = `the YAML aliases (*name), once expanded, pass the limit of ${MAX_YAML_ALIASES}. Write the values out.`;
  return new LimitError({ key: '', message });
}

function expand(document: Document.Parsed): unknown {
  try {
    return document.toJS({ maxAliasCount: MAX_YAML_ALIASES + 1 });
  } catch (cause) {
    if (cause instanceof ReferenceError || cause instanceof RangeError) throw tooManyAliases();
    const message = `this is not valid YAML (${(cause as Error).message}). Write the values out, without << or tags.`;
    throw new InputError({ key: '', message }, { cause });
  }
}

/** An alias shares its anchor's value, so a short file can describe a vast tree, or an endless one. */
function checkExpanded(value: unknown, depth: number, budget: { left: number }): void {
  if (--budget.left < 0) throw tooManyEntries();
  if (typeof value !== 'object' || value === null) return;
  if (depth >= MAX_NESTING) throw nestedTooDeeply();
  for (const item of Object.values(value)) checkExpanded(item, depth + 1, budget);
}
