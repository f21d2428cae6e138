import { NUMERIC_KEYS, type NumericKey } from '../../lib/model/keys.js';

/** A scenario as it stands in the form: what was typed, which need not be a number yet. */
export interface Draft {
  values: Partial<Record<NumericKey, string>>;
  criterion: string;
  /** In place of the lowest and the full rate. */
  modes?: { rate: string; runningCost: string }[];
}

const KEYS = Object.keys(NUMERIC_KEYS) as NumericKey[];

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

/** The number that was typed, or else the text itself, for the schema to refuse by name. Blank is undefined. */
export function readNumber(typed: string | undefined): number | string | undefined {
  const text = typed?.trim();
  if (!text) return undefined;
  const grouped = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text);
  const plain = grouped ? text.replaceAll(',', '') : text.replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : text;
}

/** The keys that a draft's criterion and kind of rates give a meaning to. */
export function keysOf({ criterion, modes }: Draft): NumericKey[] {
  return KEYS.filter((key) => {
    if (key === 'discountRate') return criterion === 'discounted';
    return !modes || (key !== 'minRate' && key !== 'maxRate');
  });
}

/** What the solver and the API take. It is not checked here. */
export function scenarioOf(draft: Draft): Record<string, unknown> {
  const scenario: Record<string, unknown> = {};
  for (const key of keysOf(draft)) {
    const value = readNumber(draft.values[key]);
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
  const present = KEYS.filter((key) => scenario[key] !== undefined && scenario[key] !== null);
  const modes = scenario.modes as { rate: number; runningCost?: number }[] | undefined;
  return {
    values: Object.fromEntries(present.map((key) => [key, String(scenario[key])])),
    criterion: String(scenario.criterion ?? 'average'),
    modes: modes?.map(({ rate, runningCost = 0 }) => ({ rate: String(rate), runningCost: String(runningCost) })),
  };
}

/** A draft as URL parameters: one for each key, and `mode=RATE:RUNNING_COST` for each mode. */
export function queryOf(draft: Draft): URLSearchParams {
  const query = new URLSearchParams();
  for (const key of keysOf(draft)) {
    const text = draft.values[key]?.trim();
    if (text) query.set(key, text);
  }
  if (draft.criterion !== 'average') query.set('criterion', draft.criterion);
  for (const { rate, runningCost } of draft.modes ?? []) query.append('mode', `${rate}:${runningCost}`);
  return query;
}

/** Undefined where the parameters hold no scenario. */
export function draftFromQuery(query: URLSearchParams): Draft | undefined {
  const present = KEYS.filter((key) => query.has(key));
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
