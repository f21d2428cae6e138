import * as z from 'zod';
import type { LeftOut } from '../../plan/erp/left-out.js';
import { bytesOfRules, type RuleFileOptions, rulesSheet } from '../../plan/erp/rules/file.js';
import { MULTIPLE_FORMS } from '../../plan/erp/rules/odoo.js';
import { downloadOf, WORKBOOK_TYPE } from '../../plan/erp/sheets.js';
import { RULE_FORMATS, type Rule } from '../../plan/types.js';
import { storedRules } from '../../runs/plans/rules.js';
import { jsonBytes } from '../../vocabulary/bytes/json.js';
import { warnings } from '../../vocabulary/schemas.js';
import { type Asked, download } from '../http/download.js';
import { type Route, route, textParameter } from '../route.js';

const MOST_LISTED = 1000;

export const formatParameter = z
  .enum(['json', ...RULE_FORMATS], { error: `must be one of json, ${RULE_FORMATS.join(', ')}` })
  .default('json');

export const erpFileQuery = z.strictObject({
  warehouse: textParameter()
    .max(10_000)
    .optional()
    .describe("The ERP's name for the warehouse, or for each location, as in Leeds=Leeds Depot;York=York Depot."),
  workbook: z
    .stringbool({ error: 'must be true or false' })
    .optional()
    .describe("Write an ERP's columns as a workbook, and not as CSV."),
});

export const fileQuery = erpFileQuery.extend({
  multiples: z
    .enum(MULTIPLE_FORMS, { error: `must be ${MULTIPLE_FORMS.join(' or ')}` })
    .optional()
    .describe('Write order multiples as units such as "Pack of 12" for Odoo 19, or as numbers for earlier ones.'),
});

const checkSchema = z.object({
  leftOut: z.object({
    count: z.int(),
    items: z
      .array(z.object({ label: z.string(), location: z.string().nullish(), reason: z.string() }))
      .describe('The first thousand.'),
  }),
  warnings,
});
export const checksSchema = z.object({ odoo: checkSchema, erpnext: checkSchema });

export type RulesCheck = z.output<typeof checksSchema>;

interface RulesAnswer {
  rules: Rule[];
  leftOut: LeftOut[];
  /** What the format json answers with. Default: the rules. */
  json?: object;
  /** The start of the file's name, and what to do if it is too large. */
  stem: string;
  fix: string;
}

export async function rulesDownload(
  { rules, leftOut, json = rules, stem, fix }: RulesAnswer,
  { format, ...given }: RuleFileOptions & { format: z.output<typeof formatParameter> },
  asked: Asked,
): Promise<Response> {
  const workbook = given.workbook || format === 'xlsx';
  const sheet = format === 'json' ? undefined : rulesSheet(rules, format, { ...given, workbook });
  const file = sheet
    ? { ...downloadOf(stem, format, workbook), bytes: await bytesOfRules(sheet, workbook) }
    : { name: `${stem}.json`, type: 'application/json', bytes: jsonBytes(json) };
  return download(asked, { ...file, fix, leftOut: leftOut.length + (sheet?.leftOut.length ?? 0) });
}

export function checkOf(stored: Awaited<ReturnType<typeof storedRules>>, query: RuleFileOptions): RulesCheck {
  const [odoo, erpnext] = (['odoo', 'erpnext'] as const).map((format) => {
    const sheet = rulesSheet(stored.rules, format, query);
    const items = [...sheet.leftOut, ...stored.leftOut];
    return {
      leftOut: { count: items.length, items: items.slice(0, MOST_LISTED) },
      warnings: [...stored.warnings, ...sheet.warnings],
    };
  });
  return { odoo, erpnext };
}

export const ruleRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/rules',
    operationId: 'getRules',
    summary:
      'Download the min/max rules of a plan or a table. The header Stockrate-Left-Out counts the items left out.',
    query: fileQuery.extend({ format: formatParameter }),
    answer: ['application/json', 'text/csv', WORKBOOK_TYPE],
    async handle({ services: { sweeps }, params, query, ...asked }) {
      const sweep = await sweeps.get(params.id);
      const { rules, leftOut } = await storedRules(sweeps, sweep);
      const fix = 'Get it with: stockrate rules ID --remote URL';
      return rulesDownload({ rules, leftOut, stem: `rules-${sweep.id}`, fix }, query, asked);
    },
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/rules/check',
    operationId: 'checkRules',
    summary: "Which items each ERP's file of rules leaves out, and what to know before an import",
    query: fileQuery,
    answer: checksSchema,
    handle: async ({ services: { sweeps }, params, query }) =>
      checkOf(await storedRules(sweeps, await sweeps.get(params.id)), query),
  }),
];
