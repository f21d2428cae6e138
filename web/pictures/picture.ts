import * as Plot from '@observablehq/plot';

/** The room that a picture is drawn into. A picture in a report is not interactive. */
export interface Canvas {
  width: number;
  interactive: boolean;
}

export type LegendEntry =
  | {
      label: string;
      colour: string;
      shape?: 'square' | 'line' | 'dashes' | 'dot' | 'ring' | 'cross' | 'hatch';
      opacity?: number;
    }
  /** A numbered dot. */
  | { label: string; number: string }
  /** Classes of a quantity. `values` names the edges between the colours, or each colour if there are as many. */
  | { label: string; ramp: string[]; values: string[] };

/** A picture as the dashboard and the report both draw it. Colours are CSS variables, so it suits either theme. */
export interface Picture {
  title: string;
  /** How to read it, and whether its data were binned or sampled. */
  caption: string;
  legend?: LegendEntry[];
  /** Whether its marks stand for scenarios, each with an `index`. */
  pickable?: boolean;
  plot(canvas: Canvas): Plot.PlotOptions;
}

export const BLUE = 'var(--blue)';
export const SOFT_BLUE = 'var(--blue-soft)';
export const AMBER = 'var(--amber)';
export const GREEN = 'var(--green)';
export const PINK = 'var(--pink)';
export const VERMILION = 'var(--vermilion)';
export const BAD = 'var(--bad)';
export const INK = 'var(--ink)';
export const SURFACE = 'var(--surface)';
export const REFUSED = 'var(--refused)';
export const SERIES = [BLUE, AMBER, GREEN, PINK, VERMILION, INK];
/** For writing that lies over other marks. */
export const HALO = { fill: INK, stroke: SURFACE, strokeWidth: 4, fontWeight: 600 } as const;

/** The same picture, with its title, caption and legend in other words. */
export function reworded(picture: Picture, reword: (text: string) => string): Picture {
  const { title, caption, legend } = picture;
  return {
    ...picture,
    title: reword(title),
    caption: reword(caption),
    legend: legend?.map((entry) => ({ ...entry, label: reword(entry.label) })),
  };
}

export function draw(picture: Picture, canvas: Canvas, document: Document): SVGSVGElement & { value?: unknown } {
  const svg = Plot.plot({
    color: { type: 'identity' },
    ...picture.plot(canvas),
    width: canvas.width,
    document,
    className: 'plot',
    ariaLabel: picture.title,
  }) as unknown as SVGSVGElement;
  // The Content-Security-Policy refuses inline styles; content.css has the same rules.
  svg.querySelector('style')?.remove();
  svg.setAttribute('role', 'img');
  return svg;
}

/** A tip that follows the pointer, where there is one. `options` places it, as for `Plot.tip`. */
export function tips<Datum>(
  { interactive }: Canvas,
  data: Datum[],
  text: (datum: Datum) => string,
  options: Plot.TipOptions,
  along: 'x' | 'y' | 'xy' = 'xy',
): Plot.Markish {
  if (!interactive) return null;
  const pointer = { x: Plot.pointerX, y: Plot.pointerY, xy: Plot.pointer }[along];
  return Plot.tip(
    data,
    pointer({ ...options, title: text, stroke: 'var(--line-strong)', fontSize: 12, lineHeight: 1.3, lineWidth: 26 }),
  );
}
