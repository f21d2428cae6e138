import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { textWidth } from './frames.js';
import { draw, type LegendEntry, type Picture } from './picture.js';

interface FigureProps {
  picture: Picture;
  /** Draws at this width, and at a phone's, with no tips. Otherwise the picture follows the width of its place. */
  fixedWidth?: number;
  /** Without a card of its own. */
  bare?: boolean;
  onPick?(index: number): void;
}

/** A page without a script cannot draw again, so it holds a second drawing, which its style sheet shows on a phone. */
const PHONE_WIDTH = 320;

const SHAPES = {
  square: 'M0 0h12v12H0z',
  dot: 'M2 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  ring: 'M2 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  line: 'M0 6h12',
  dashes: 'M0 6h4.5M7.5 6H12',
  cross: 'M2 2l8 8M10 2l-8 8',
  hatch: 'M0 6l6-6M0 12L12 0M6 12l6-6',
};

export function Figure({ picture, fixedWidth, bare, onPick }: FigureProps): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const [measured, setMeasured] = useState(0);
  const pick = picture.pickable ? onPick : undefined;

  useLayoutEffect(() => {
    const place = holder.current;
    if (fixedWidth || !place) return;
    setMeasured(place.clientWidth);
    const observer = new ResizeObserver(() => setMeasured(place.clientWidth));
    observer.observe(place);
    return () => observer.disconnect();
  }, [fixedWidth]);

  useLayoutEffect(() => {
    const place = holder.current;
    const widths = fixedWidth ? [fixedWidth, PHONE_WIDTH] : [measured];
    if (!place || widths[0] === 0) return;
    const drawings = widths.map((width) => draw(picture, { width, interactive: !fixedWidth }, place.ownerDocument));
    const [svg] = drawings;
    if (pick) {
      svg.addEventListener('click', () => {
        const index = (svg.value as { index?: number } | null)?.index;
        if (index !== undefined) pick(index);
      });
    }
    place.replaceChildren(...drawings);
  }, [picture, measured, fixedWidth, pick]);

  return (
    <figure class={bare ? 'figure' : 'figure card'}>
      <figcaption>
        <h2>{picture.title}</h2>
        <p class="hint">{picture.caption}</p>
      </figcaption>
      {picture.legend && <Legend entries={picture.legend} />}
      <div ref={holder} class={pick ? 'pickable-plot' : undefined} />
    </figure>
  );
}

interface FiguresProps extends Omit<FigureProps, 'picture'> {
  pictures: (Picture | undefined)[];
  /** The first stands beside all the others. */
  led?: boolean;
}

/** Pictures, two abreast. */
export function Figures({ pictures, led, ...each }: FiguresProps): JSX.Element | null {
  const [first, ...others] = pictures.flatMap((picture) =>
    picture ? <Figure key={picture.title} picture={picture} {...each} /> : [],
  );
  if (!first) return null;
  return (
    <div class="pair">{[first, led && others.length > 0 ? <div class="stack filled">{others}</div> : others]}</div>
  );
}

function Legend({ entries }: { entries: LegendEntry[] }): JSX.Element {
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
