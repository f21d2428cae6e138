import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Legend } from './legend.js';
import { draw, type Picture } from './picture.js';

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
