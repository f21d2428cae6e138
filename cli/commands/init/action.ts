import { lstat, mkdir, open, rm } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { commandLine } from '../../command-line.js';
import type { GlobalOptions } from '../../options.js';
import { builtFile } from '../../package-files.js';
import { print, printable, printJson } from '../../terminal/output.js';
import { STARTER_FILES } from './starter-files.js';

/** Writes both files or neither, and never over a file that is there. */
export async function runInit(folder: string, options: GlobalOptions): Promise<void> {
  const files = Object.entries(STARTER_FILES).map(([name, text]) => ({
    path: join(folder, name),
    text: `# yaml-language-server: $schema=${schemaAddress(folder, name)}\n${text}`,
  }));
  for (const { path } of files) {
    if (!(await lstat(path).catch(() => undefined))) continue;
    const message = `${path} already exists, so nothing was written. Move it, or name another folder: stockrate init FOLDER.`;
    throw new InputError({ key: 'folder', message });
  }
  await mkdir(folder, { recursive: true }).catch((cause: NodeJS.ErrnoException) => {
    throw new InputError(
      { key: 'folder', message: `${folder} cannot be made a folder (${cause.code}). Name another.` },
      { cause },
    );
  });

  const created: string[] = [];
  try {
    for (const { path, text } of files) {
      const file = await open(path, 'wx');
      created.push(path);
      await file.writeFile(text).finally(() => file.close());
    }
  } catch (cause) {
    await Promise.all(created.map((path) => rm(path, { force: true })));
    throw new Error(`Nothing was written to ${folder}: ${(cause as Error).message}`, { cause });
  }

  if (options.json) return printJson({ files: created });
  const [scenario, sweep] = created;
  const next = [
    ['solve', scenario],
    ['sweep', sweep],
    ['sensitivity', 'latest'],
  ];
  const lines = next.map((words) => `  ${commandLine(options, ...words)}`);
  print(...[`Wrote ${scenario} and ${sweep}. Put in your own figures, then:`, ...lines].map(printable));
}

/** A relative path where the package is installed in the folder, so that the files work in a colleague's checkout too. */
function schemaAddress(folder: string, fileName: string): string {
  const schema = builtFile(`schemas/${fileName.replace('.yaml', '.json')}`);
  const path = relative(resolve(folder), schema);
  return path.startsWith('..') || isAbsolute(path) ? pathToFileURL(schema).href : `./${path.replaceAll(sep, '/')}`;
}
