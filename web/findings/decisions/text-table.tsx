import type { JSX } from 'preact';
import { TableHead } from '../../ui/table-head.js';
import { inPlainWords } from '../../wording.js';

/** Rows of text under the first, their head. Columns whose place is in `numbers` are set to the right. */
export function TextTable({
  rows: [head, ...rows],
  numbers,
}: {
  rows: string[][];
  numbers(at: number): boolean;
}): JSX.Element {
  return (
    <table class="cards">
      <TableHead columns={head.map((heading, at) => [heading, numbers(at) ? 'number' : undefined])} />
      <tbody>
        {rows.map(([name, ...cells], row) => (
          <tr key={row}>
            <td class="name">{inPlainWords(name)}</td>
            {cells.map((cell, at) => (
              <td key={head[at + 1]} class={numbers(at + 1) ? 'number' : 'reason'} data-label={head[at + 1]}>
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
