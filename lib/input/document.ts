import { InputError } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { parseJson } from './document/json.js';
import { parseYaml } from './document/yaml.js';
import { MAX_FILE_BYTES } from './limits.js';
import { fileTooLarge } from './refusals.js';
import { foreignWord, TextReader } from './text.js';

/** The value in a JSON or YAML file, however it was saved. A `$schema` key is for editors, and is left out. */
export function parseDocument(bytes: Uint8Array): unknown {
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge();
  const reader = new TextReader();
  // A code fence comes along when text is copied from a page.
  const text = reader.read(bytes, true).replace(/^```\w*$/gm, '');
  // A comment may be in any encoding, since nothing is read from it.
  const foreign = reader.encoding === 'windows-1252' && foreignWord(text.replace(/(^|\s)#.*/g, '$1'));
  if (foreign) {
    throw new InputError({
      key: '',
      message: `${quote(foreign)} is neither UTF-8 nor Windows-1252. Save the file as UTF-8.`,
    });
  }
  // YAML would take for text both the // comments that editors allow in JSON, and a web page's no-break spaces.
  const value = parseJson(text) ?? parseYaml(text.replace(/^[ \t]*\/\/.*/gm, '').replaceAll('\u00a0', ' '));
  if (value === null) {
    const message = 'the file is empty. Add keys with values; `stockrate init` writes files to start from.';
    throw new InputError({ key: '', message });
  }
  if (typeof value === 'object') delete (value as { $schema?: unknown }).$schema;
  return value;
}
