import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { RulesCheck } from '../../lib/api/routes/rules.js';
import type { ReorderLevel } from '../../lib/plan/erp/exports/reorder-levels.js';
import { rulesFile, rulesSheet } from '../../lib/plan/erp/rules/file.js';
import { downloadOf } from '../../lib/plan/erp/sheets.js';
import { RULE_FORMATS, type Rule, type RuleFormat } from '../../lib/plan/types.js';
import { api } from '../api.js';
import { TYPING_MS, useAction, useLoad } from '../background/requests.js';
import { bytesOfFile } from '../table/file-bytes.js';
import { Button, Note, type Options, SelectField, TextField } from '../ui/controls.js';
import { Card } from '../ui/layout.js';
import { saveFile } from '../ui/save-file.js';
import { Alert, Warnings } from '../ui/states.js';

export const FORMAT_NAMES: Record<RuleFormat, string> = { csv: 'CSV', xlsx: 'Excel', odoo: 'Odoo', erpnext: 'ERPNext' };
const MULTIPLES: Options<string> = [
  ['', 'As they are in Odoo'],
  ['pack', 'Units such as “Pack of 12” (19)'],
  ['number', 'Numbers (18 and before)'],
];

/** Where rules come from. */
export interface RuleSource {
  path: string;
  query?: Record<string, string>;
  check(warehouse?: string): Promise<RulesCheck>;
  /** For ERPNext's file, where that is written in the browser. */
  rules(): Promise<{ rules: Rule[]; isPart?: boolean }>;
}

function ofSweep(id: string): RuleSource {
  return {
    path: `/v1/sweeps/${id}/rules`,
    check: (warehouse) => api.checkRules(id, { warehouse }),
    rules: async () => ({ rules: await api.rules(id) }),
  };
}

/** The min/max rules of a finished plan or table, or of another `source`, as files. `children` say what to know before importing them. */
export function RuleFiles(props: { id: string; source?: RuleSource; children?: ComponentChildren }): JSX.Element {
  const { id, source = ofSweep(id), children } = props;
  const [typed, setTyped] = useState('');
  const [multiples, setMultiples] = useState('');
  const [keep, setKeep] = useState<ReorderLevel[]>();
  const action = useAction();
  const warehouse = typed.trim() || undefined;
  const check = useLoad(`${id} ${warehouse}`, () => source.check(warehouse), {
    delayMs: warehouse ? TYPING_MS : 0,
  });
  const says = (format: keyof RulesCheck, code: string): boolean =>
    check.value?.[format].warnings.some((warning) => warning.code === code) ?? false;

  const linkFor = (format: RuleFormat): string => {
    const isErp = format === 'odoo' || format === 'erpnext';
    const query = new URLSearchParams({
      format,
      ...source.query,
      ...(isErp && warehouse && { warehouse }),
      ...(isErp && says(format, 'needs-workbook') && { workbook: 'true' }),
      ...(format === 'odoo' && multiples && { multiples }),
    });
    return `${source.path}?${query}`;
  };
  // The levels to keep never leave the browser.
  const saveWithKept = async (): Promise<void> => {
    const { rules, isPart } = await source.rules();
    const options = { warehouse, keep, isPart };
    const workbook = rulesSheet(rules, 'erpnext', options).leftOut.some(({ reason }) => reason === 'needs-workbook');
    saveFile(
      downloadOf(`rules-${id}`, 'erpnext', workbook),
      await rulesFile(rules, 'erpnext', { ...options, workbook }),
    );
  };
  const readKept = async (file?: File): Promise<void> => {
    setKeep(undefined);
    if (!file) return;
    const { readReorderLevels } = await import('../../lib/plan/erp/exports/reorder-levels.js');
    setKeep(await readReorderLevels(await bytesOfFile(file), file.name));
  };

  return (
    <Card
      title="Download the rules"
      hint="Odoo’s min is one higher than the plan’s, because Odoo orders below its min and not at it. A rule that orders nothing is switched off in both ERPs. Excel drops an item’s leading zeros when it opens a CSV."
      label
      class="tight"
    >
      {children}
      <Warnings
        warnings={(check.value?.odoo.warnings ?? []).filter(({ code }) =>
          ['no-rule', 'level-too-low', 'shared-rule-id'].includes(code),
        )}
      />
      <div class="row downloads">
        {RULE_FORMATS.map((format) =>
          (format === 'erpnext' && keep) || (check.error && (format === 'odoo' || format === 'erpnext')) ? (
            <Button
              key={format}
              label={FORMAT_NAMES[format]}
              disabled={Boolean(check.error)}
              onClick={() => action.run(saveWithKept)}
            />
          ) : (
            <Button key={format} label={FORMAT_NAMES[format]} href={linkFor(format)} download />
          ),
        )}
      </div>
      <div class="fields">
        <TextField
          label="Warehouse"
          hint={
            says('erpnext', 'no-warehouse')
              ? 'ERPNext needs it. Odoo otherwise takes its first.'
              : 'Its name in the ERP. For several: Leeds=Leeds Depot; York=York Depot'
          }
          value={typed}
          onChange={setTyped}
        />
        {says('odoo', 'odoo-multiple') && (
          <SelectField
            label="Order multiples for Odoo"
            hint="Odoo 19 must have each unit before the import."
            options={MULTIPLES}
            value={multiples}
            onChange={setMultiples}
          />
        )}
        <div class="field">
          <label for={`keep-${id}`}>ERPNext’s levels to keep</label>
          <input
            id={`keep-${id}`}
            type="file"
            aria-describedby={`keep-${id}-note`}
            onChange={({ currentTarget }) => action.run(() => readKept(currentTarget.files?.[0]))}
          />
          <Note
            id={`keep-${id}-note`}
            hint="Its import deletes an item’s levels in other warehouses. Give its export of the Items’ reorder levels to keep them."
          />
        </div>
      </div>
      <Alert error={check.error ?? action.error} retry={check.error && check.reload} />
    </Card>
  );
}
