import type { JSX } from 'preact';
import { countOption } from '../../lib/demand/in-words.js';
import type { StatusColumn } from '../../lib/demand/types.js';
import { formatPercent, plural } from '../../lib/wording/numbers.js';
import { Button, Tick } from '../ui/controls.js';

interface StatusTicksProps {
  statuses: StatusColumn[];
  /** The log was refused for a value that is not known. */
  isAsked: boolean;
  /** The option `count`, with a line for each column. */
  count: string;
  onChange(count: string): void;
}

/** A tick for each value of a log's status and type columns. Those that are ticked count. */
export function StatusTicks({ statuses, isAsked, count, onChange }: StatusTicksProps): JSX.Element {
  const lines = count.split('\n').filter(Boolean);
  const columns = statuses.map(({ column, values }) => {
    const chosen = lines.find((line) => line.startsWith(`${column}=`));
    const isTicked = ({ value, counts }: StatusColumn['values'][number]): boolean =>
      chosen === undefined
        ? counts !== 'left out' && !(isAsked && counts === 'unknown')
        : `,${chosen.slice(column.length + 1)},`.includes(`,${value},`);
    const ticked = values.filter(isTicked).map(({ value }) => value);
    const choose = (next: string[]): void =>
      onChange([...lines.filter((line) => line !== chosen), countOption(column, next)].join('\n'));
    const isOpen = isAsked && chosen === undefined && values.some(({ counts }) => counts === 'unknown');
    return (
      (values.length > 1 || chosen !== undefined) && (
        <fieldset key={column} class="stack tight">
          <legend>Which values of “{column}” count?</legend>
          <div class="fields">
            {values.map(({ value, lines: number, share, counts }) => (
              <Tick
                key={value}
                label={value}
                hint={`${formatPercent(share)}, ${plural(number, 'line')}${REMARKS[counts]}`}
                checked={ticked.includes(value)}
                onChange={(on) => choose(on ? [...ticked, value] : ticked.filter((other) => other !== value))}
              />
            ))}
          </div>
          {isOpen && ticked.length > 0 && (
            <div>
              <Button label="Count only those ticked" onClick={() => choose(ticked)} />
            </div>
          )}
        </fieldset>
      )
    );
  });
  return <>{columns}</>;
}

const REMARKS = { demand: '', 'left out': '', return: '; counts against demand', unknown: '; not known' };
