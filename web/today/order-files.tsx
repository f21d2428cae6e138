import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { type OrderFileOptions, orderSheets } from '../../lib/plan/erp/orders/file.js';
import type { Order, OrderSheets } from '../../lib/plan/erp/orders/order.js';
import { bytesOfSheets, downloadOf } from '../../lib/plan/erp/sheets.js';
import { RULE_FORMATS, type RuleFormat } from '../../lib/plan/types.js';
import { InputError, type Warning } from '../../lib/vocabulary/errors.js';
import { plural } from '../../lib/wording/numbers.js';
import { useKept } from '../background/kept.js';
import { useAction } from '../background/requests.js';
import { FORMAT_NAMES } from '../results/rule-files.js';
import { Button, Segments, TextField } from '../ui/controls.js';
import { Card } from '../ui/layout.js';
import { saveFile } from '../ui/save-file.js';
import { Alert, Warnings } from '../ui/states.js';

type Names = Pick<OrderFileOptions, 'warehouse' | 'supplier' | 'company' | 'unit'>;
type Day = { date: string; actions: Order[] };

const EDITED = 'The whole list with your quantities, whatever the search shows.';
const TWO_IMPORTS = {
  code: 'two-imports',
  message: 'Odoo takes this day in two imports, so the workbook has a sheet of purchases and a sheet of runs.',
};

/** The orders as the planner has left them, in a file that is written in the browser. */
export function OrderFiles({ about = EDITED, ...day }: Day & { about?: string }): JSX.Element {
  const [{ format, ...typed }, setChoice] = useKept<Names & { format: RuleFormat }>('order file', () => ({
    format: 'csv',
  }));
  const action = useAction();
  const names: Names = Object.fromEntries(Object.entries(typed).map(([key, text]) => [key, text.trim() || undefined]));
  const {
    sheets = [],
    workbook,
    count,
    warnings,
    error,
  } = useMemo(() => preview(day, format, names), [day.actions, format, JSON.stringify(names)]);
  const save = async (): Promise<void> =>
    saveFile(downloadOf(`orders-${day.date}`, format, workbook), await bytesOfSheets(sheets, workbook));
  const field = (key: keyof Names, label: string, hint: string): JSX.Element => (
    <TextField
      {...{ label, hint }}
      value={typed[key] ?? ''}
      onChange={(text) => setChoice({ format, ...typed, [key]: text })}
    />
  );
  return (
    <Card
      title="Download the orders"
      hint={`${about} Odoo gets draft orders, and ERPNext gets Material Requests.`}
      label
    >
      <div class="row">
        <Segments
          label="File"
          value={format}
          options={RULE_FORMATS.map((name) => [name, FORMAT_NAMES[name]])}
          onChange={(chosen) => setChoice({ ...typed, format: chosen })}
        />
        <Button
          kind="primary"
          label={`Download ${plural(count, 'order')}`}
          disabled={count === 0}
          onClick={() => action.run(save)}
        />
      </div>
      {(format === 'odoo' || format === 'erpnext') && (
        <div class="fields">
          {field('warehouse', 'Warehouse', 'Its name in the ERP. For several: Leeds=Leeds Depot; York=York Depot')}
          {format === 'odoo'
            ? field('supplier', 'Supplier', 'For the bought items that have none.')
            : field('company', 'Company', 'Otherwise that of whoever imports the file.')}
          {field('unit', 'Unit', `Where the stock file names none. Otherwise ${format === 'odoo' ? 'Units' : 'Nos'}.`)}
        </div>
      )}
      <Warnings warnings={warnings} />
      <Alert error={error ?? action.error} />
    </Card>
  );
}

/** What a file would hold. It is a workbook wherever CSV could not hold it all. */
function preview(
  day: Day,
  format: RuleFormat,
  names: Names,
): { sheets?: OrderSheets['sheets']; workbook?: boolean; count: number; warnings: Warning[]; error?: Error } {
  try {
    const asText = orderSheets(day, format, names);
    const workbook =
      format === 'xlsx' || asText.sheets.length > 1 || asText.leftOut.some(({ reason }) => reason === 'needs-workbook');
    const { sheets, leftOut, warnings } = workbook ? orderSheets(day, format, { ...names, workbook }) : asText;
    const count = day.actions.filter(({ quantity }) => quantity > 0).length - leftOut.length;
    return { sheets, workbook, count, warnings: sheets.length > 1 ? [...warnings, TWO_IMPORTS] : warnings };
  } catch (error) {
    if (error instanceof InputError) return { count: 0, warnings: [], error };
    throw error;
  }
}
