import type { JSX } from 'preact';
import { textWidth } from './frames.js';
import type { LegendEntry } from './picture.js';

const SHAPES = {
  square: 'M0 0h12v12H0z',
  dot: 'M2 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  ring: 'M2 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  line: 'M0 6h12',
  dashes: 'M0 6h4.5M7.5 6H12',
  cross: 'M2 2l8 8M10 2l-8 8',
  hatch: 'M0 6l6-6M0 12L12 0M6 12l6-6',
};

export function Legend({ entries }: { entries: LegendEntry[] }): JSX.Element {
  return (
    <div class="legend">
      {entries.map((entry) => {
        if ('ramp' in entry) return <Ramp key={entry.label} {...entry} />;
        if ('number' in entry)
          return (
            <span key={entry.label}>
              <b class="rank">{entry.number}</b>
              {entry.label}
            </span>
          );
        const { label, colour, shape = 'square', opacity } = entry;
        const filled = shape === 'square' || shape === 'dot';
        return (
          <span key={label}>
            <svg width="12" height="12" opacity={opacity} aria-hidden="true">
              <path
                d={SHAPES[shape]}
                fill={filled ? colour : 'none'}
                stroke={filled ? 'none' : colour}
                stroke-width={shape === 'line' || shape === 'dashes' ? 2.5 : 1.5}
              />
            </svg>
            {label}
          </span>
        );
      })}
    </div>
  );
}

function Ramp({ label, ramp, values }: Extract<LegendEntry, { ramp: string[] }>): JSX.Element {
  const step = Math.max(26, textWidth(values) * 1.15 + 6);
  const start = values.length > ramp.length ? step / 2 : 0;
  const width = step * values.length;
  return (
    <span class="ramp">
      {label}
      <svg width={width} viewBox={`0 0 ${width} 26`} role="img" aria-label={`From ${values[0]} to ${values.at(-1)}`}>
        {ramp.map((colour, at) => (
          <rect key={colour} x={start + at * step} width={step - 1} height="10" fill={colour} />
        ))}
        {values.map((value, at) => (
          <text key={at} x={(at + 0.5) * step} y="24" text-anchor="middle" font-size="11.5" fill="currentColor">
            {value}
          </text>
        ))}
      </svg>
    </span>
  );
}
