import { toDigits } from '../../lib/math/digits.js';
import type { PlantTraits } from '../../lib/queue/wording/rule.js';
import { caught, InputError } from '../../lib/vocabulary/errors.js';
import { cellOf } from '../../lib/vocabulary/keys/cells.js';
import { KEYS, keyInfo, type ScenarioKey } from '../../lib/vocabulary/keys.js';
import { momentOf, parseOrderSizes } from '../../lib/vocabulary/order-sizes.js';
import { wordingFor } from '../../lib/wording/labels.js';

/** The keys that the form holds as one piece of text each. A tick is `true`, or blank. */
export type TextKey = Exclude<ScenarioKey, 'modes' | 'criterion'>;

/** A scenario as it stands in the form: what was typed, which need not be a number yet. */
export interface Draft {
  values: Partial<Record<TextKey, string>>;
  criterion: string;
  /** In place of the lowest and the full rate. */
  modes?: { rate: string; runningCost: string }[];
}

const TEXT_KEYS = Object.keys(KEYS).filter((key): key is TextKey => key !== 'modes' && key !== 'criterion');
const OF_SERVICE: TextKey[] = ['serviceRate', 'serviceCv'];
const OF_WAITING: TextKey[] = ['waitingCost', 'stockoutWaitCost', 'maxCustomers'];

export const EMPTY = draftOf({});

/** The plant of examples/plant.yaml. */
export const EXAMPLE = draftOf({
  arrivalRate: 3,
  serviceRate: 5,
  minRate: 0.5,
  maxRate: 4,
  holdingCost: 2,
  waitingCost: 5,
  stockoutWaitCost: 10,
  overstockCost: 3,
  overstockLevel: 10,
  lostSaleCost: 60,
  unitCost: 8,
});

/** The plant of examples/shop.yaml. */
export const SHOP = draftOf({
  shipFromStock: true,
  arrivalRate: 2,
  orderSizes: '1:50 6:30 12:15 48:5',
  maxRate: 40,
  setupCost: 30,
  setupTime: 2,
  holdingCost: 0.05,
  lostSaleCost: 4,
});

const HAS_DECIMAL_COMMA = (1.5).toLocaleString().includes(',');

/**
 * The number that was typed, or else the text itself, for the schema to refuse by name. Blank is undefined. `1,250` is
 * read as the browser's language writes numbers.
 */
export function readNumber(typed: string | undefined): number | string | undefined {
  const text = typed?.trim();
  if (!text) return undefined;
  const grouped =
    /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text) && !(HAS_DECIMAL_COMMA && /^[^,.]*,\d+$/.test(text));
  const plain = grouped ? text.replaceAll(',', '') : text.replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : text;
}

/** What was typed for a key, as the kind of value that the key holds. A share may be given in per cent, and a target above 1 is. */
export function readValue(key: TextKey, typed: string | undefined): number | string | boolean | undefined {
  const { kind, dimension } = keyInfo(key);
  const text = typed?.trim() || undefined;
  if (kind === 'boolean') return text === 'true' || (text === 'false' ? undefined : text);
  if (kind !== 'number') return text;
  const number = readNumber(dimension === 'share' ? text?.replace(/%$/, '') : text);
  if (typeof number !== 'number') return text;
  const isPercent = text?.endsWith('%') || (key === 'minFillRate' && number > 1 && number <= 100);
  return isPercent ? toDigits(number / 100, 15) : number;
}

/** The fields that are not blank. */
export function filled(texts: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(texts).filter(([, text]) => text.trim() !== ''));
}

/** The items in an order, on average. Undefined where the text holds no order sizes. */
export function meanOrderSize(text = ''): number | undefined {
  const sizes = caught(() => parseOrderSizes(text), InputError);
  return sizes instanceof Error ? undefined : momentOf(sizes, 1) / momentOf(sizes, 0) || undefined;
}

/** What decides the wording of a draft's fields. */
export function traitsOf({ values }: Draft): PlantTraits {
  return { shipFromStock: values.shipFromStock === 'true', backorders: values.backorders === 'true' };
}

/** The keys that mean something, given a draft's criterion, its kind of rates and its way of shipping. */
export function keysOf(draft: Draft): TextKey[] {
  const { shipFromStock, backorders } = traitsOf(draft);
  return TEXT_KEYS.filter((key) => {
    if (key === 'discountRate') return draft.criterion === 'discounted';
    if (key === 'minRate' || key === 'maxRate') return !draft.modes;
    if (OF_SERVICE.includes(key)) return !shipFromStock;
    return !OF_WAITING.includes(key) || !shipFromStock || backorders;
  });
}

/** What the solver and the API take. It is not checked here. */
export function scenarioOf(draft: Draft): Record<string, unknown> {
  const scenario: Record<string, unknown> = {};
  for (const key of keysOf(draft)) {
    const value = readValue(key, draft.values[key]);
    if (value !== undefined) scenario[key] = value;
  }
  if (draft.criterion !== 'average') scenario.criterion = draft.criterion;
  if (draft.modes) {
    scenario.modes = draft.modes.map((mode) => ({
      rate: readNumber(mode.rate),
      runningCost: readNumber(mode.runningCost) ?? 0,
    }));
  }
  return scenario;
}

export function draftOf(scenario: Record<string, unknown>): Draft {
  const present = TEXT_KEYS.filter((key) => (scenario[key] ?? false) !== false);
  const modes = scenario.modes as { rate: number; runningCost?: number }[] | undefined;
  return {
    values: Object.fromEntries(present.map((key) => [key, String(cellOf(key, scenario[key]) ?? scenario[key])])),
    criterion: String(scenario.criterion ?? 'average'),
    modes: modes?.map(({ rate, runningCost = 0 }) => ({ rate: String(rate), runningCost: String(runningCost) })),
  };
}

/** A draft as URL parameters: one for each key, and `mode=RATE:RUNNING_COST` for each mode. */
export function queryOf(draft: Draft): URLSearchParams {
  const query = new URLSearchParams();
  for (const key of keysOf(draft)) {
    const text = draft.values[key]?.trim();
    if (text) query.set(key, portable(text));
  }
  if (draft.criterion !== 'average') query.set('criterion', draft.criterion);
  for (const { rate, runningCost } of draft.modes ?? [])
    query.append('mode', `${portable(rate)}:${portable(runningCost)}`);
  return query;
}

/** A link must mean the same in a browser of any language. */
function portable(text: string): string {
  return text.includes(',') ? String(readNumber(text)) : text;
}

/** Undefined where the parameters hold no scenario. */
export function draftFromQuery(query: URLSearchParams): Draft | undefined {
  const present = TEXT_KEYS.filter((key) => query.has(key));
  if (present.length === 0) return undefined;
  const modes = query.getAll('mode').map((mode) => {
    const [rate, runningCost = ''] = mode.split(':');
    return { rate, runningCost };
  });
  return {
    values: Object.fromEntries(present.map((key) => [key, query.get(key)])),
    criterion: query.get('criterion') ?? 'average',
    modes: modes.length > 0 ? modes : undefined,
  };
}

/** Those of `keys` that a draft sets, each with its value, for the line that stands for a shut part of the form. */
export function digestOf(draft: Draft, keys: readonly ScenarioKey[]): string {
  const used: ScenarioKey[] = keysOf(draft);
  const parts = keys.flatMap((key) => {
    const { kind } = keyInfo(key);
    const { label } = wordingFor(key, traitsOf(draft));
    if (key === 'criterion') return draft.criterion === 'average' ? [] : `${label} ${draft.criterion}`;
    if (key === 'modes') return draft.modes ? `${label} ${draft.modes.map(({ rate }) => rate).join(', ')}` : [];
    if (!used.includes(key) || readValue(key, draft.values[key]) === undefined) return [];
    return kind === 'boolean' ? label : `${label} ${draft.values[key]}`;
  });
  return parts.join(' · ');
}
