import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { LineTotals } from '../../../lib/plan/types.js';
import { LinesCard } from '../../findings/plan/plan-lines.js';
import { Figure, Figures } from '../../pictures/figure.js';
import { linePictures, lineTime } from '../../pictures/plan/lines.js';
import { SelectField } from '../../ui/fields.js';

/** All lines side by side, and the runs and the load of the one that is chosen: at first the fullest. */
export function LinePanel({ lines }: { lines: LineTotals[] }): JSX.Element {
  const [chosen, choose] = useState(lines[0].name);
  const time = useMemo(() => lineTime(lines), [lines]);
  const pictures = useMemo(() => linePictures(lines.find(({ name }) => name === chosen) ?? lines[0]), [lines, chosen]);
  const options = lines.flatMap(({ name, outlook }): [string, string][] => (outlook ? [[name, name]] : []));
  return (
    <>
      <div class="pair">
        <LinesCard lines={lines} />
        {time && <Figure picture={time} />}
      </div>
      {options.length > 1 && (
        <div class="row">
          <SelectField label="Runs and load of" value={chosen} options={options} onChange={choose} />
        </div>
      )}
      <Figures pictures={pictures} />
    </>
  );
}
