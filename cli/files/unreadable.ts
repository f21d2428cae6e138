import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { suggest } from '../../lib/vocabulary/suggest.js';

export async function whyUnreadable(path: string, error: NodeJS.ErrnoException): Promise<string> {
  if (error.code === 'EISDIR') return 'this is a folder. Name a file in it.';
  if (error.code === 'EACCES' || error.code === 'EPERM') return 'you may not read this file. Check its permissions.';
  if (error.code === 'EBUSY') return 'another program has locked this file. Close it there, and try again.';
  if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR')
    return `the file cannot be read (${error.code}). Check the path.`;
  const near = suggest(basename(path), await readdir(dirname(path)).catch(() => []));
  const fix = near && near !== basename(path) ? `Did you mean ${join(dirname(path), near)}?` : 'Check the path.';
  return `there is no such file. ${fix}`;
}
