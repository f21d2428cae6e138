import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ROOT, scratchFolder, stockrate } from '../support/commands/command.js';
import { serving } from '../support/commands/server.js';

const STOCKRATE = /^(npx stockrate|node dist\/cli\.cjs|stockrate)\b/;
/** These install, build, or need an account. The other suites cover them. */
const NOT_LOCAL = /^(\w+=\S+ )*(npm|npx (?!stockrate)|pip|aws|git|export AWS_)|--remote\b/;
const FILE_TOOLS = /^(printf|echo|cat|cp|mv|mkdir|head|tail)\b/;
const DEFAULT_URL = 'http://127.0.0.1:4747';
const MOST = { steps: 4, samples: 8 };
const DONE = { status: 0, stderr: '' };

/** The start of a range. Its far end tends to be a plant near full load, whose grid is by far the largest. */
function firstSteps(range, from, to, steps) {
  if (steps <= MOST.steps) return range;
  const end = Number(from) + ((to - from) * (MOST.steps - 1)) / (steps - 1);
  return `from: ${from}, to: ${Number(end.toPrecision(6))}, steps: ${MOST.steps}`;
}

/** Someone who types a page's commands, in order, in a folder that holds the examples. */
export class Reader {
  #folder = scratchFolder();
  #variables = [];
  #url;

  constructor() {
    cpSync(join(ROOT, 'examples'), join(this.#folder, 'examples'), { recursive: true });
  }

  /** The command's status and standard error, or undefined if it is not one to run here. */
  async type(line) {
    if (NOT_LOCAL.test(line)) return undefined;
    if (STOCKRATE.test(line)) return this.#stockrate(line.replace(STOCKRATE, ''));
    if (FILE_TOOLS.test(line)) return this.#shell(line);
    if (/^\w+=\S+$/.test(line)) {
      this.#variables.push(line);
      return DONE;
    }
    if (line.startsWith('curl ')) return this.#curl(line);
    throw new Error(`test/docs/reader.ts does not know how to run: ${line}`);
  }

  async #stockrate(rest) {
    if (/^ serve\b/.test(rest)) {
      const flags = this.#wordsOf(rest.replace(/&$|--port \d+/g, '')).slice(1);
      this.#url = (await serving(this.#folder, ...flags)).url;
      return DONE;
    }
    // A page may take it that the reader has run a sweep.
    if (/ latest\b/.test(rest) && !existsSync(join(this.#folder, '.stockrate'))) {
      await this.#stockrate(' sweep examples/grid.yaml');
    }
    this.#shrinkSweeps();
    const hasPipeOrRedirection = /[|<>;&]/.test(rest.replace(/'[^']*'|"[^"]*"/g, ''));
    if (hasPipeOrRedirection) return this.#shell(`stockrate ${rest}`);
    return stockrate(this.#folder, ...this.#wordsOf(rest));
  }

  /** Only against the server that the page started, and only where there is a curl that knows `--json`. */
  #curl(line) {
    const addresses = [...this.#variables, line].join(' ').match(/https?:\/\/[^/\s]+/g) ?? [];
    if (!this.#url || addresses.length === 0 || addresses.some((address) => address !== DEFAULT_URL)) return undefined;
    if (!this.#shell('curl --help all').stdout.includes('--json')) return undefined;
    return this.#shell(line.replace('curl', "curl --fail --silent --show-error --noproxy '*'"));
  }

  /** Fewer steps and samples make the same kind of sweep in a fraction of the time. */
  #shrinkSweeps() {
    const names = readdirSync(this.#folder, { recursive: true }).filter((name) => /^[^.].*\.yaml$/.test(name));
    for (const path of names.map((name) => join(this.#folder, name))) {
      const text = readFileSync(path, 'utf8')
        .replace(/from: ([\d.]+), to: ([\d.]+), steps: (\d+)/g, firstSteps)
        .replace(/\b(steps|samples): (\d+)/g, (_, key, count) => `${key}: ${Math.min(MOST[key], count)}`);
      writeFileSync(path, text);
    }
  }

  #wordsOf(text) {
    if (!/['"$\\*~]/.test(text)) return text.trim().split(/\s+/);
    return this.#shell(`printf '%s\\0' ${text}`).stdout.split('\0').slice(0, -1);
  }

  #shell(line) {
    const script = ['node=$0 cli=$1; stockrate() { "$node" "$cli" "$@"; }', ...this.#variables, line].join('\n');
    const args = ['-o', 'pipefail', '-c', script.replaceAll(DEFAULT_URL, this.#url ?? DEFAULT_URL)];
    return spawnSync('bash', [...args, process.execPath, CLI], { cwd: this.#folder, encoding: 'utf8' });
  }
}
