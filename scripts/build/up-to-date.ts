import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const SOURCE_FOLDERS = ['lib', 'cli', 'web', 'functions', 'infra', 'scripts/build', 'examples'];
const RECORD = 'node_modules/.cache/stockrate/build.json';

interface BuildRecord {
  source: string;
  output: string;
  steps: string[];
}

/** Which build steps have run since the source, the packages or dist/ last changed. */
export class FinishedSteps {
  readonly #root: string;
  readonly #source: string;
  readonly #steps: Set<string>;

  constructor(root: string) {
    this.#root = root;
    this.#source = sourceFingerprint(root);
    const last = readRecord(join(root, RECORD));
    const holds = last?.source === this.#source && last.output === outputFingerprint(root);
    this.#steps = new Set(holds ? last.steps : []);
  }

  has(step: string): boolean {
    return this.#steps.has(step);
  }

  add(step: string): void {
    const steps = [...this.#steps.add(step)];
    const record: BuildRecord = { source: this.#source, output: outputFingerprint(this.#root), steps };
    const path = join(this.#root, RECORD);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, JSON.stringify(record));
  }
}

function readRecord(path: string): BuildRecord | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

function sourceFingerprint(root: string): string {
  const hash = createHash('sha256');
  const settings = readdirSync(root).filter((name) => /^(package|tsconfig).*\.json$/.test(name));
  for (const path of [...settings.sort(), ...SOURCE_FOLDERS.flatMap((folder) => filesIn(root, folder))]) {
    hash.update(`\0${path}\0`).update(readFileSync(join(root, path)));
  }
  return hash.digest('hex');
}

function outputFingerprint(root: string): string {
  const hash = createHash('sha256');
  for (const path of filesIn(root, 'dist')) {
    const { size, mtimeMs } = statSync(join(root, path));
    hash.update(`${path} ${size} ${mtimeMs}\n`);
  }
  return hash.digest('hex');
}

/** Hidden files and folders, such as an editor's or a store, are left out. */
function filesIn(root: string, folder: string): string[] {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.'))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(root, join(folder, entry.name)) : join(folder, entry.name)))
    .sort();
}
