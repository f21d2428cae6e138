import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { columnLabel, isShareColumn } from '../../lib/runs/results/column-wording.js';
import { findColumn, parseConditions } from '../../lib/runs/results/filter.js';
import type { Column } from '../../lib/runs/storage/columns.js';
import { InputError } from '../../lib/vocabulary/errors.js';
import { formatCell } from '../../lib/wording/cells.js';
import { readNumber } from '../scenario/draft.js';
import { Note, OptionList } from '../ui/fields.js';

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
const STATUSES = [
  ['', 'All scenarios'],
  ['status=solved', 'Solved'],
  ['status=failed', 'Refused'],
] as const;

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
    // The table shows shares in per cent, so 95 means 95%. A fraction such as 0.95 is taken as it stands.
    const percent = isShare && (text.includes('%') || Number(value) > 1);
    onChange([...new Set([...where, `${name}${operator}${value}${percent ? '%' : ''}`])]);
    setProblem(undefined);
    setText('');
  };

  return (
    <div class="stack tight">
      <div class="row spread">
        <form class="row filter" aria-label={noun.replace(/^./, (first) => first.toUpperCase())} onSubmit={add}>
          <select aria-label="Column" value={name} onChange={(event) => setName(event.currentTarget.value)}>
            <OptionList options={choices.map((column) => [column.name, columnLabel(column)])} />
          </select>
          <select aria-label="Comparison" value={operator} onChange={(event) => setOperator(event.currentTarget.value)}>
            <OptionList options={operators} />
          </select>
          <input
            type="text"
            aria-label="Value"
            aria-invalid={Boolean(problem)}
            placeholder={isShare ? '95%' : undefined}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
          <button type="submit" class="button">
            Add {noun}
          </button>
        </form>
        <select
          aria-label="Status"
          value={status}
          onChange={(event) => onChange([...others, event.currentTarget.value].filter(Boolean))}
        >
          <OptionList options={STATUSES} />
        </select>
      </div>
      <Note problem={problem} />
      {others.length > 0 && (
        <div class="row">
          {others.map((condition) => (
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
  try {
    const [{ column, operator, value }] = parseConditions([text], columns);
    const words = [...FOR_NUMBERS, ...FOR_TEXT].find(([sign]) => sign === operator)?.[1];
    const found = findColumn(column, columns, 'where');
    return `${columnLabel(found)} ${words} ${formatCell(found.role === 'carried' ? '' : column, value, 8)}`;
  } catch (error) {
    // A condition typed into the URL: the server says what is wrong with it.
    if (error instanceof InputError) return text;
    throw error;
  }
}
