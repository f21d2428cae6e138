import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { RULE_FORMATS, type RuleFormat } from '../../lib/plan/types.js';
import { TextField } from '../ui/fields.js';

const NAMES: Record<RuleFormat, string> = { csv: 'CSV', xlsx: 'Excel', odoo: 'Odoo', erpnext: 'ERPNext' };

/** The min/max rules of a finished plan or table, as files. `children` say what to know before importing them. */
export function RuleFiles({ id, children }: { id: string; children?: ComponentChildren }): JSX.Element {
  const [warehouse, setWarehouse] = useState('');
  const linkFor = (format: RuleFormat): string =>
    `/v1/sweeps/${id}/rules?${new URLSearchParams({ format, ...(format === 'erpnext' && warehouse.trim() && { warehouse: warehouse.trim() }) })}`;
  return (
    <section class="card stack tight" aria-label="Download the rules">
      <div>
        <h2>Download the rules</h2>
        <p class="hint">
          Excel drops an item’s leading zeros when it opens a CSV. No file has been tried in a real Odoo or ERPNext, so
          import a few rules first.
        </p>
      </div>
      {children}
      <div class="row downloads">
        {RULE_FORMATS.map((format) => (
          <a key={format} class="button" href={linkFor(format)} download>
            {NAMES[format]}
          </a>
        ))}
        <TextField label="Warehouse, which ERPNext needs" value={warehouse} onChange={setWarehouse} />
      </div>
    </section>
  );
}
