import * as z from 'zod';
import { logOptionsSchema, planPeriodSchema } from '../demand/options.js';
import { isGroup, mapGroup, unquoted, valueAsMeant, withNumbers } from '../input/numbers.js';
import { tableOptionsSchema } from '../input/table/options.js';
import { unitOf, wordsOf } from '../input/table/units/unit.js';
import { goalSchema } from '../plan/goal.js';
import { LARGEST_NUMBER, SCENARIO_KEYS } from '../queue/model/scenario.js';
import { InputError } from '../vocabulary/errors.js';
import { ITEM_KEYS } from '../vocabulary/item-keys.js';
import { keyForSymbol } from '../vocabulary/keys.js';
import { describeIssues, quote } from '../vocabulary/problems.js';
import { whole } from '../vocabulary/schemas.js';
import { foldName, suggest } from '../vocabulary/suggest.js';
import { DESIGNS, DISTRIBUTIONS } from './study.js';

export const MAX_LIST_VALUES = 10_000;
const LONGEST_NAME = 200;

function number(): z.ZodNumber {
  const tooLarge = `must be at most ${LARGEST_NUMBER} in size`;
  return z.number({ error: 'must be a number' }).gte(-LARGEST_NUMBER, tooLarge).lte(LARGEST_NUMBER, tooLarge);
}

function oneOf<const Names extends readonly string[]>(names: Names): z.ZodEnum<{ [Name in Names[number]]: Name }> {
  return z.enum(names, { error: `must be ${names.slice(0, -1).join(', ')} or ${names.at(-1)}` });
}

const rangeSchema = z.strictObject({
  from: number(),
  to: number(),
  steps: whole(1).optional().describe('Grid and one-at-a-time: how many values, both ends included.'),
  distribution: oneOf(DISTRIBUTIONS)
    .optional()
    .describe('Default uniform. With steps, log-uniform gives an even ratio.'),
  mode: number().optional().describe('Triangular: the likeliest value. Default: the middle.'),
  mean: number().optional().describe('Truncated normal: the mean before truncation. Default: the middle.'),
  sd: number()
    .gt(0, 'must be a number above 0')
    .optional()
    .describe('Truncated normal: the standard deviation before truncation. Default: a sixth of the range.'),
});

export const variationSchema = z.union(
  [
    z
      .array(
        z.union([number(), z.boolean(), z.string(), z.array(z.object({ size: number(), share: number() }))], {
          error: 'must be a number, or another value that the key takes',
        }),
      )
      .min(1, 'must list at least one value')
      .max(MAX_LIST_VALUES, `must list at most ${MAX_LIST_VALUES} values`),
    rangeSchema,
  ],
  { error: 'must be a list such as [1, 2, 4] or a range such as { from: 1, to: 4, steps: 7 }' },
);

export const tableFileSchema = z.strictObject({
  fileName: z.string({ error: 'must be text' }).min(1, 'must be text').max(255, 'must be at most 255 characters'),
  base64: z.string({ error: "must be the file's bytes in base64" }),
});

const nameError = `must be text of 1 to ${LONGEST_NAME} characters`;
const levelsError = 'must be an even number from 2 to 100';

/** The one source of a sweep's type, validation, OpenAPI description and JSON Schema. */
export const sweepSchema = z.strictObject(
  {
    name: z.string({ error: nameError }).min(1, nameError).max(LONGEST_NAME, nameError).optional(),
    base: z
      .union([z.string(), z.record(z.string(), z.unknown())], { error: 'must be a scenario, or the name of its file' })
      .optional()
      .describe('Scenario keys, or their file: a path relative to the sweep file or, in the API, a stored input.'),
    set: z
      .array(z.string(), { error: 'must be a list of keys' })
      .optional()
      .describe('Keys of the base that must have an effect. The sweep is refused if no row takes one of them.'),
    override: z
      .record(z.string(), z.unknown(), { error: 'must be keys with values, such as minFillRate: 0.98' })
      .optional()
      .describe('Keys that replace what the table gives.'),
    design: oneOf(DESIGNS).optional().describe('Default: table where there is one, else grid.'),
    vary: z
      .record(z.string(), variationSchema, { error: 'must give keys their values, such as holdingCost: [1, 2, 4]' })
      .optional()
      .describe('The keys to vary, each with a list or a range. In a grid the last changes fastest.'),
    samples: whole(1).optional().describe('Sobol solves samples × (keys + 2) scenarios, Morris samples × (keys + 1).'),
    seed: whole(0).optional().describe('The same seed gives the same scenarios. Default 1.'),
    levels: z
      .int({ error: levelsError })
      .gte(2, levelsError)
      .lte(100, levelsError)
      .multipleOf(2, levelsError)
      .optional()
      .describe('Morris: how many values each key takes. Default 4.'),
    table: z
      .union([z.string(), tableFileSchema], { error: 'must be the name of a CSV or Excel file' })
      .optional()
      .describe('One scenario a row: a path relative to the sweep file or, in the API, a stored input or the bytes.'),
    ...tableOptionsSchema.shape,
    log: z
      .union([z.string(), tableFileSchema], { error: 'must be the name of an order log' })
      .optional()
      .describe(
        'An order log, named as a table is. The sweep is then a plan, and its table lists the items. With vary, each case is a whole plan.',
      ),
    ...planPeriodSchema.shape,
    replanEvery: whole(0)
      .optional()
      .describe('The working days between the plans of a back-test. Default: four weeks. 0 plans once.'),
    scale: z
      .record(z.string(), number(), { error: 'must be keys with factors, such as demand: 1.2' })
      .optional()
      .describe("In a plan: a factor on each item's value of a key, or on its demand."),
    ...goalSchema.shape,
    from: z
      .strictObject(
        { id: z.string({ error: "must be a plan's ID" }), case: whole(0).optional() },
        { error: 'must be { id } or { id, case }' },
      )
      .optional()
      .describe('In place of a log: a stored plan to make again under the other keys, or one case of a what-if.'),
    logOptions: z
      .strictObject(logOptionsSchema.omit({ since: true, before: true }).shape, {
        error: 'must be keys with values, such as dateOrder: dmy',
      })
      .optional()
      .describe('How to read the log, where it does not say for itself.'),
    regret: z
      .boolean({ error: 'must be true or false' })
      .optional()
      .describe("Also price the base scenario's policy in every scenario."),
    batchSize: whole(1).optional().describe('Scenarios per function call. Chosen automatically when left out.'),
    summaries: oneOf(['scenario', 'batch'])
      .optional()
      .describe('DynamoDB items per scenario or per batch. Default: scenario, up to 100,000 scenarios.'),
  },
  { error: 'must be a sweep: keys with values, such as base: plant.yaml' },
);

export type SweepSpec = z.output<typeof sweepSchema>;
export type Variation = z.output<typeof variationSchema>;
export type Range = z.output<typeof rangeSchema>;

/** Checks a sweep's form. Whether its parts fit together is for `prepareStudy` to say. */
export function parseSweep(input: unknown): SweepSpec {
  if (
    isGroup(input) &&
    !input.base &&
    !input.vary &&
    !input.table &&
    !input.log &&
    !input.from &&
    SCENARIO_KEYS.some((key) => key in input)
  ) {
    const message =
      'this is a scenario, not a sweep. Give it to `stockrate solve`, or name it as the base of a sweep; `stockrate init` writes one.';
    throw new InputError({ key: '', message });
  }
  const spec = asMeant(input);
  const parsed = sweepSchema.safeParse(spec);
  if (parsed.success) return parsed.data;
  const knownKeys = ([first]: PropertyKey[]): string[] =>
    Object.keys((first === undefined ? sweepSchema : (GROUPS[String(first)] ?? rangeSchema)).shape);
  throw new InputError(describeIssues(parsed.error.issues.flatMap(withinUnion), spec, knownKeys));
}

const GROUPS: Record<string, z.ZodObject | undefined> = {
  table: tableFileSchema,
  log: tableFileSchema,
  logOptions: logOptionsSchema,
};

const WORDS: Record<string, unknown> = { true: true, yes: true, false: false, no: false };

/** Undoes what a way of saving or typing does to a value: quotes round a number, `Latin hypercube`, `yes`. */
function asMeant(spec: unknown): unknown {
  return mapGroup(spec, (value, key) => {
    if (key === 'base' || key === 'override') return withNumbers(value);
    if (key === 'overallFill') return valueAsMeant(unquoted(value), 'minFillRate');
    if (key === 'scale') return mapGroup(value, unquoted);
    if (key === 'vary') return mapGroup(value, variationAsMeant);
    if (key === 'column') return columnsAsMeant(value);
    if (key === 'timeUnit' && typeof value === 'string') return periodIn(value) ?? value;
    if (key === 'design') return spelt(value, DESIGNS);
    if (key === 'name' || key === 'sheet') return typeof value === 'number' ? String(value) : value;
    if (key === 'regret' && typeof value === 'string') return WORDS[spelt(value, Object.keys(WORDS)) as 'yes'] ?? value;
    return [
      'samples',
      'seed',
      'levels',
      'batchSize',
      'replanEvery',
      'stockBudget',
      'headerRow',
      'hoursPerDay',
      'daysPerWeek',
    ].includes(key)
      ? unquoted(value)
      : value;
  });
}

/** `KEY=HEADER`, a list of those, or keys with headers. A key may be in any case or spacing, or be its symbol. */
function columnsAsMeant(value: unknown): unknown {
  const pairs = typeof value === 'string' ? value.split(/[;\n]/).filter((pair) => pair.trim()) : value;
  if (Array.isArray(pairs) && !pairs.every((pair) => typeof pair === 'string' && pair.includes('='))) return value;
  const split = (pair: string): string[] =>
    pair.split(/=(.*)/s, 2).map((part) => part.trim().replace(/^"(.*)"$/, '$1'));
  const entries = Array.isArray(pairs) ? pairs.map(split) : isGroup(pairs) ? Object.entries(pairs) : undefined;
  if (!entries) return value;
  const known = ['label', ...SCENARIO_KEYS.filter((key) => key !== 'modes'), ...Object.keys(ITEM_KEYS), 'min', 'max'];
  return Object.fromEntries(
    entries.map(([name, header]) => {
      const key = keyForSymbol(name) ?? (spelt(name, known) as string);
      if (known.includes(key)) return [key, typeof header === 'number' ? String(header) : (header ?? '')];
      const guess = suggest(name, known);
      const fix = guess ? `Did you mean ${guess}?` : `Write KEY=HEADER, where KEY is one of: ${known.join(', ')}.`;
      throw new InputError({ key: 'column', message: `column names the unknown key ${quote(name)}. ${fix}` });
    }),
  );
}

function periodIn(text: string): string | undefined {
  const { per, time = per, unknown } = unitOf(wordsOf(text));
  return unknown.length === 0 && time?.count === 1 ? time.period : undefined;
}

function variationAsMeant(variation: unknown, varied: string): unknown {
  const meant = (value: unknown): unknown => valueAsMeant(unquoted(value), varied);
  if (Array.isArray(variation)) return variation.map(meant);
  return mapGroup(variation, (value, key) => {
    if (key !== 'distribution') return key === 'steps' ? unquoted(value) : meant(value);
    return value === 'normal' ? 'truncated-normal' : spelt(value, DISTRIBUTIONS);
  });
}

function spelt(value: unknown, names: readonly string[]): unknown {
  return (typeof value === 'string' && names.find((name) => foldName(name) === foldName(value))) || value;
}

/** Where a value has the type of one choice of a union, that choice's complaints are the useful ones. */
function withinUnion(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const isMismatch = ({ code, path }: z.core.$ZodIssue): boolean =>
    path.length === 0 && (code === 'invalid_type' || code === 'invalid_value');
  const meant = issue.errors.find((issues) => !issues.some(isMismatch));
  return meant?.flatMap((inner) => withinUnion({ ...inner, path: [...issue.path, ...inner.path] })) ?? [issue];
}
