import { InputError } from '../vocabulary/errors.js';
import { parseJson } from './document/json.js';
import { parseYaml } from './document/yaml.js';
import { MAX_FILE_BYTES } from './limits.js';
import { fileTooLarge } from './refusals.js';
import { TextReader } from './stream/text.js';

/** The value in a JSON or YAML file, however it was saved. A `$schema` key is for editors, and is left out. */
export function parseDocument(bytes: Uint8Array): unknown {
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge();
  const saved = new TextReader().read(bytes, true).replace(/\r\r?\n|\r/g, '\n');
  // A code fence comes along when text is copied from a page, and a DOS file ends in Ctrl-Z.
  const text = saved.replace(/^```\w*$/gm, '').replaceAll('\x1a', '');
  // YAML would take for text both the // comments that editors allow in JSON, and a web page's no-break spaces.
  const value = parseJson(text) ?? parseYaml(text.replace(/^[ \t]*\/\/.*/gm, '').replaceAll('\u00a0', ' '));
  if (value === null) {
    const message = 'the file is empty. Add keys with values; `stockrate init` writes files to start from.';
    throw new InputError({ key: '', message });
  }
  if (typeof value === 'object') delete (value as { $schema?: unknown }).$schema;
  return value;
}
