// The library's messages speak of keys, flags and commands. A page speaks of its own controls, and of no others.

import { ITEM_KEYS, SCALE_PREFIX } from '../lib/vocabulary/item-keys.js';
import { KEYS } from '../lib/vocabulary/keys.js';
import { OUTPUT_GROUPS } from '../lib/vocabulary/outputs.js';
import { capitalised, labelOf, nounOf } from '../lib/wording/labels.js';

/** Whether the page has a control with this label. */
export type HasControl = (label: string) => boolean;

const RESULT_KEYS = Object.values(OUTPUT_GROUPS)
  .flatMap(Object.keys)
  .filter((key) => /[A-Z]/.test(key));
const SUPPLY_KEYS = Object.keys(ITEM_KEYS).filter((key) => /[A-Z]/.test(key));
const PLAN_KEYS = ['overallFill', 'stockBudget', 'replanEvery'];
const KEY_NAMES = [...Object.keys(KEYS).filter((key) => key !== 'modes'), ...SUPPLY_KEYS, ...PLAN_KEYS, ...RESULT_KEYS];
const KEY = new RegExp(
  `\\b(${KEY_NAMES.join('|')}|${SCALE_PREFIX.replace('.', '\\.')}\\w+|modes\\.\\d+\\.\\w+)\\b(?!\\.\\w)`,
  'g',
);

export const OPTION_LABELS: Record<string, string> = {
  decimal: 'Decimal mark',
  delimiter: 'Delimiter',
  encoding: 'Encoding',
  sheet: 'Sheet',
  headerRow: 'Header row',
  labelColumn: 'Label column',
  column: 'Name a column',
  timeUnit: 'Unit of time',
  hoursPerDay: 'Hours a day',
  daysPerWeek: 'Days a week',
  dateColumn: 'Date column',
  timeColumn: 'Time column',
  itemColumn: 'Item column',
  locationColumn: 'Location column',
  quantityColumn: 'Quantity column',
  unitColumn: 'Unit column',
  count: 'Values that count',
  orderColumn: 'Order column',
  customerColumn: 'Customer column',
  descriptionColumn: 'Description column',
  priceColumn: 'Price column',
  statusColumn: 'Status column',
  dateOrder: 'Order of dates',
  workingDays: 'Working days',
  since: 'Use lines from',
  before: 'Use lines before',
  overallFill: 'Overall fill',
  stockBudget: 'Stock budget',
  replanEvery: 'Plan again every',
  keepFees: 'Count postage, fees and adjustments as demand',
};

export const DATE_ORDERS: Record<string, string> = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };

export const RANGE_LABELS: Record<string, string> = { from: 'From', to: 'To', steps: 'Values' };

/** The control that does what a command does. */
const COMMAND_LABELS: Record<string, string> = {
  resume: 'Resume',
  delete: 'Delete',
  'schedule delete': 'Delete',
  list: 'Results',
  'schedule list': 'Schedules',
  sweep: 'Launch',
  plan: 'Plan',
  robust: 'Find the rule',
};

/** A command with its arguments: in quotes, or after a colon at the end of a sentence. */
const COMMAND = /(?:([Rr]un) )?"stockrate ([^"]+)"|(?:(with|run)?: |\()stockrate ((?:[^\n.,)]|\.(?=\S))+)\)?/g;
/** A flag, with the word after it where that is its value. A number stands for a quotation: see `inPlainWords`. */
const FLAG = /(?<![\w-])--([a-z][a-z-]*)(?: ("\d+"|(?:[A-Z]+|none|point|comma|dmy|mdy|ymd|mon-\w+)\b))?/g;
const CONTROL = /“([^”:]+)[^”]*”/g;

/** Where nobody has looked at the page, it is taken to have the fields that the dashboard's forms have. */
const isFormLabel: HasControl = (label) =>
  Object.values(OPTION_LABELS).includes(label) ||
  Object.values(RANGE_LABELS).includes(label) ||
  Object.values(KEYS).some((key) => key.label === label);

/**
 * A message with the page's labels in place of keys, flags and commands, and without the advice that needs a control which
 * the page lacks. What it quotes is the user's, and is left alone.
 */
export function inPlainWords(message: string, hasControl = isFormLabel): string {
  const quotes: string[] = [];
  const masked = message.replace(/"[^"]*"/g, (quote) =>
    quote.startsWith('"stockrate ') ? quote : `"${quotes.push(quote) - 1}"`,
  );
  const worded = withKeyLabels(withoutDeadEnds(withControls(masked), hasControl));
  return worded.replace(/"(\d+)"/g, (quote, at) => quotes[at] ?? quote);
}

/** Each flag and command becomes the label of its control, in curly quotes. */
function withControls(message: string): string {
  return message
    .replace(/^ {2}(\w+) {2,}/gm, (line, key: string) =>
      Object.hasOwn(KEYS, key) || Object.hasOwn(ITEM_KEYS, key) ? `• ${labelOf(key)}: ` : line,
    )
    .replace(/^base: /gm, 'Base scenario: ')
    .replace(/^scale: (.)/gm, (_, first: string) => first.toUpperCase())
    .replace(/ \(in the API, [^)]*\)/g, '')
    .replace(/\bvary\.(\w+)\.(from|to|steps)\b/g, (_, key, part) => `“${RANGE_LABELS[part]}” of ${key}`)
    .replace(/\bvary\.(?=\w)/g, '')
    .replace(COMMAND, (_, run?: string, quoted?: string, verb?: string, bare?: string) => {
      const command = /^((schedule|input) )?\S+/.exec(quoted ?? bare ?? '')?.[0] ?? '';
      const control = `“${COMMAND_LABELS[command] ?? `stockrate ${command}`}”`;
      if (quoted) return run ? `${run === 'Run' ? 'Use' : 'use'} ${control}` : control;
      return { with: `with ${control}`, run: `use ${control}` }[verb ?? ''] ?? `: use ${control}`;
    })
    .replace(/(with|use) “[^”]*”$/gm, '$&.')
    .replace(/(--set \S+) (?=--set)/g, '$1, ')
    .replace(
      /([Ss]et|with|use) (?:--set )?(shipFromStock|backorders)(?:: |=)(true|false)/g,
      (_, verb: string, key: string, on: string) =>
        `${{ Set: 'Turn', with: 'by turning' }[verb] ?? 'turn'} ${on === 'true' ? 'on' : 'off'} “${labelOf(key)}”`,
    )
    .replace(
      /--column (\w+)=("\d+"|[^\s,.]+)( \(in a sweep file, column: \{.*?\}\))?/g,
      (_, key: string, header: string) =>
        `“${OPTION_LABELS.column}” (${nounOf(key)}${header === 'HEADER' ? '' : ` from ${header}`})`,
    )
    .replace(/--set \S+=VALUE( or --base FILE \(in a sweep file, base\))?/g, '“Base scenario”')
    .replace(/--[\w-]+ .{1,80}? \(in a sweep file, (\w+): (.{1,80}?)\)/g, (hint, key: string, value) =>
      Object.hasOwn(OPTION_LABELS, key) ? `“${OPTION_LABELS[key]}: ${value}”` : hint,
    )
    .replace(/--set (\w+)=([\w.]*\w)/g, (_, key: string, value: string) => `“${labelOf(key)}: ${value}”`)
    .replace(/--items( FILE)?(?!-)\b/g, 'an items table')
    .replace(FLAG, (_, flag: string, value?: string) => {
      const key = flag.replace(/-(.)/g, (__, letter: string) => letter.toUpperCase());
      const label = Object.hasOwn(OPTION_LABELS, key) ? OPTION_LABELS[key] : capitalised(flag.replaceAll('-', ' '));
      return `“${label}${value && value !== 'HEADER' ? `: ${DATE_ORDERS[value] ?? value}` : ''}”`;
    });
}

/** Leaves out each alternative that names a control which the page lacks. A line's first sentence is the cause, and stays. */
function withoutDeadEnds(message: string, hasControl: HasControl): string {
  const isOpen = (text: string): boolean => [...text.matchAll(CONTROL)].every(([, label]) => hasControl(label));
  const shortened = (sentence: string): string => {
    if (isOpen(sentence)) return sentence;
    const left = sentence.replace(/\.$/, '').split(', or ').filter(isOpen);
    return left.length > 0 ? ` ${capitalised(left.join(', or ').trim())}.` : '';
  };
  return message.replace(/.+/g, (line) => {
    const [cause, ...advice] = line.split(/(?<=\.)(?= [A-Z“])/);
    return cause + advice.map(shortened).join('');
  });
}

function withKeyLabels(message: string): string {
  return message.replace(KEY, (key: string, _, at: number) => {
    const before = message.slice(0, at);
    if (/\w\.$/.test(before)) return key;
    if (PLAN_KEYS.includes(key)) return `“${OPTION_LABELS[key]}”`;
    return /(^|\. |\n)$/.test(before) ? labelOf(key) : nounOf(key);
  });
}
