import type { JSX } from 'preact';
import { countOption } from '../../lib/demand/in-words.js';
import type { StatusColumn } from '../../lib/demand/types.js';
import { formatPercent, plural } from '../../lib/wording/numbers.js';
import { Button, Tick } from '../ui/controls.js';
import { Fold } from '../ui/layout.js';

interface StatusTicksProps {
  statuses: StatusColumn[];
  /** The log was refused for a value that is not known. */
  isAsked: boolean;
  /** The option `count`, with a line for each column. */
  count: string;
  onChange(count: string): void;
}

/** A tick for each value of a log's status and type columns. Those that are ticked count, as sales or as returns. */
export function StatusTicks({ statuses, isAsked, count, onChange }: StatusTicksProps): JSX.Element {
  const lines = count.split('\n').filter(Boolean);
  const columns = statuses.map(({ column, values }) => {
    const chosen = lines.find((line) => line.startsWith(`${column}=`));
    const names = (value: string): boolean => `,${chosen?.slice(column.length + 1)},`.includes(`,${value},`);
    const isTicked = ({ value, counts }: StatusColumn['values'][number]): boolean =>
      chosen === undefined ? counts !== 'left out' && !(isAsked && counts === 'unknown') : names(value);
    /** As the option has them, with a minus before a value that the user calls a return. */
    const ticked = values.flatMap((own) => (names(`-${own.value}`) ? `-${own.value}` : isTicked(own) ? own.value : []));
    const without = (value: string): string[] => ticked.filter((other) => other !== value && other !== `-${value}`);
    const choose = (next: string[]): void =>
      onChange([...lines.filter((line) => line !== chosen), countOption(column, next)].join('\n'));
    const mayReturn = values.filter(({ value, counts }) =>
      chosen ? counts !== 'return' || names(`-${value}`) : counts === 'unknown',
    );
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
                checked={without(value).length < ticked.length}
                onChange={(on) => choose(on ? [...ticked, value] : without(value))}
              />
            ))}
          </div>
          {mayReturn.length > 0 && (
            <Fold summary="One of them is a return" opensFor={ticked.some((value) => value.startsWith('-'))}>
              <div class="fields">
                {mayReturn.map(({ value }) => (
                  <Tick
                    key={value}
                    label={`Take “${value}” off the demand`}
                    checked={names(`-${value}`)}
                    onChange={(on) => choose(on ? [...without(value), `-${value}`] : without(value))}
                  />
                ))}
              </div>
            </Fold>
          )}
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
