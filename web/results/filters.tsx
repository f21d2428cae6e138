import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { columnLabel, isShareColumn, isStartColumn } from '../../lib/runs/results/column-wording.js';
import { findColumn, parseConditions } from '../../lib/runs/results/filter.js';
import { type Column, rowColumns } from '../../lib/runs/storage/columns.js';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { caught, InputError } from '../../lib/vocabulary/errors.js';
import { formatCell } from '../../lib/wording/cells.js';
import { capitalised } from '../../lib/wording/labels.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { api } from '../api.js';
import { useLoad } from '../background/requests.js';
import { readNumber } from '../scenario/draft.js';
import { Button, Note, Select } from '../ui/controls.js';
import { rowNoun } from '../wording.js';

interface FiltersProps {
  columns: Column[];
  where: string[];
  /** What one condition is called. */
  noun?: string;
  onChange(where: string[]): void;
}

const FOR_NUMBERS = [
  ['>=', 'at least'],
  ['<=', 'at most'],
  ['=', 'is'],
  ['!=', 'is not'],
  ['>', 'above'],
  ['<', 'below'],
] as const;
const FOR_TEXT = [
  ['~', 'contains'],
  ['=', 'is'],
  ['!=', 'is not'],
] as const;
export const UNSOLVED = 'status=failed';
const STATUSES = [
  ['', 'Solved or not'],
  ['status=solved', 'Solved'],
  [UNSOLVED, 'Not solved'],
] as const;

/** These are the queueing model's, and say nothing to a planner. */
const OF_ONE_PLANT = ['index', 'baseStock', 'startBelow', 'minMaxCost', 'meanTimeInSystem', 'stockoutProbability'];

/** Counting reads the rows, so it stops here. */
const MOST_COUNTED = 100_000;

/** The columns that are offered for a sweep's conditions. */
export function filterColumns(record: SweepRecord): Column[] {
  const hidden = record.whatIf ? [...OF_ONE_PLANT, 'label', 'meanRunLength'] : record.plan ? OF_ONE_PLANT : [];
  return rowColumns(record).filter(({ name }) => !hidden.includes(name));
}

/** Builds the conditions that the server filters by, and lists those in force. */
export function Filters({ columns, where, noun = 'filter', onChange }: FiltersProps): JSX.Element {
  const choices = columns.filter(({ name }) => name !== 'status');
  const [name, setName] = useState('fillRate');
  const [chosen, setOperator] = useState('>=');
  const [text, setText] = useState('');
  const [problem, setProblem] = useState<string>();
  const current = findColumn(name, columns, 'where');
  const [numeric, isShare] = [current.type !== 'text', isShareColumn(current)];
  const operators = numeric ? FOR_NUMBERS : FOR_TEXT;
  const operator = operators.some(([sign]) => sign === chosen) ? chosen : operators[0][0];
  const status = where.find((condition) => STATUSES.some(([known]) => known === condition)) ?? '';
  const others = where.filter((condition) => condition !== status);

  const add = (event: Event): void => {
    event.preventDefault();
    const value = numeric ? readNumber(isShare ? text.replace('%', '') : text) : `"${text}"`;
    if (text.trim() === '' || (numeric && typeof value !== 'number')) {
      setProblem(numeric ? `Give a number to compare ${columnLabel(current)} with.` : 'Give the text to look for.');
      return;
    }
    // The table shows shares in per cent, so 1 means 1%. Only a bare fraction could be meant either way.
    if (isShare && !text.includes('%') && Number(value) > 0 && Number(value) < 1) {
      setProblem(`Write ${value}% or ${formatNumber(100 * Number(value), 12)}%, whichever you mean.`);
      return;
    }
    const condition = `${name}${operator}${isStartColumn(current) ? Number(value) + 1 : value}${isShare ? '%' : ''}`;
    // A scenario that was not solved has no results to compare.
    const kept = where.filter((other) => current.role !== 'output' || other !== UNSOLVED);
    onChange([...new Set([...kept, condition])]);
    setProblem(undefined);
    setText('');
  };

  return (
    <div class="stack tight">
      <div class="row spread">
        <form class="row filter" aria-label={capitalised(noun)} onSubmit={add}>
          <Select
            label="Column"
            value={name}
            options={choices.map((one) => [one.name, columnLabel(one)])}
            onChange={setName}
          />
          <Select<string> label="Comparison" value={operator} options={operators} onChange={setOperator} />
          <input
            type="text"
            aria-label="Value"
            aria-invalid={Boolean(problem)}
            placeholder={isShare ? '95%' : undefined}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
          <Button label={`Add ${noun}`} type="submit" />
        </form>
        <Select<string>
          label="Status"
          value={status}
          options={STATUSES}
          onChange={(chosen) => onChange([...others, chosen].filter(Boolean))}
        />
      </div>
      <Note problem={problem} />
      {where.length > 0 && (
        <div class="row">
          {where.map((condition) => (
            <button
              key={condition}
              type="button"
              class="chip"
              onClick={() => onChange(where.filter((other) => other !== condition))}
            >
              <span class="unseen">Remove the {noun} </span>
              {inWords(condition, columns)} <span aria-hidden="true">✕</span>
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

function inWords(text: string, columns: Column[]): string {
  const status = STATUSES.find(([known]) => known === text);
  if (status) return status[1];
  const conditions = caught(() => parseConditions([text], columns), InputError);
  // A condition typed into the URL: the server says what is wrong with it.
  if (conditions instanceof Error) return text;
  const [{ column, operator, value }] = conditions;
  const words = [...FOR_NUMBERS, ...FOR_TEXT].find(([sign]) => sign === operator)?.[1];
  const found = findColumn(column, columns, 'where');
  const shown = isStartColumn(found) && typeof value === 'number' ? value - 1 : value;
  const isPercent = isShareColumn(found) && typeof shown === 'number';
  const cell = isPercent
    ? `${formatNumber(100 * shown, 12)}%`
    : formatCell(found.role === 'carried' ? '' : column, shown, 8);
  return `${columnLabel(found)} ${words} ${cell}`;
}

/** How many of a sweep's rows meet the conditions. */
export function MatchCount({ record, where }: { record: SweepRecord; where: string[] }): JSX.Element {
  const total = record.counts.solved + record.counts.failed;
  const { value, stale, error } = useLoad(JSON.stringify([total, where]), async (signal) => {
    if (where.length === 0) return total;
    let count = 0;
    for await (const rows of api.sweeps.rows(record.id, { where, columns: ['index'], limit: MOST_COUNTED + 1 })) {
      signal.throwIfAborted();
      count += rows.length;
    }
    return count;
  });
  const all = plural(total, rowNoun(record));
  const some = (count: number): string =>
    `${count > MOST_COUNTED ? `More than ${formatNumber(MOST_COUNTED)}` : formatNumber(count)} of ${all} ${count === 1 ? 'matches' : 'match'}`;
  return (
    <p class="muted" aria-live="polite">
      {where.length === 0 ? all : stale || value === undefined || error ? !error && 'Counting…' : some(value)}
    </p>
  );
}
