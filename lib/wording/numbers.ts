/** A number for people: `digits` significant digits, but every digit of a whole part, with thousands separators. */
export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-4 || size >= 1e15) return value.toExponential(digits - 1).replace(/\.?0+e/, 'e');
  const decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(size)));
  if (size < 999 && digits < 15) return String(Number(value.toFixed(decimals)));
  const [whole, fraction = ''] = value.toFixed(decimals).split('.');
  return `${whole.replace(/\B(?=(\d{3})+$)/g, ',')}.${fraction}`.replace(/\.?0*$/, '');
}

/** An upper bound to one digit, rounded up so that it still holds. */
export function formatBound(bound: number): string {
  const [digit, power] = bound.toExponential(0).split('e').map(Number);
  return formatNumber(Number(`${digit + Number(Number(`${digit}e${power}`) < bound)}e${power}`), 1);
}

/** A share as a percentage, with enough digits that a small share is not 0% and a nearly whole one is not 100%. */
export function formatPercent(share: number): string {
  const size = Math.abs(share);
  if (size > 0 && size < 1e-6) return share > 0 ? '<0.0001%' : '>-0.0001%';
  if (size < 1 && size > 1 - 1e-6) return share > 0 ? '>99.9999%' : '-100%';
  const margin = size < 1 ? Math.min(size, 1 - size) : 1;
  const decimals = margin === 0 ? 0 : Math.max(1, -Math.floor(Math.log10(margin * 100)));
  return `${Number((share * 100).toFixed(decimals))}%`;
}

/** Two shares that are set against each other, with enough digits that they read differently if they differ. */
export function formatApart(one: number, other: number): [string, string] {
  let texts: [string, string] = [formatPercent(one), formatPercent(other)];
  for (let decimals = 2; one !== other && texts[0] === texts[1] && decimals <= 12; decimals++) {
    texts = [one, other].map((share) => `${Number((share * 100).toFixed(decimals))}%`) as typeof texts;
  }
  return texts;
}

/** "1 order", "2,500 orders". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

/** "a, b and c". The first use of `Intl` takes 15 ms, so no formatter is made while a command starts. */
export function formatList(words: string[], type: Intl.ListFormatType = 'conjunction'): string {
  return new Intl.ListFormat('en-GB', { type }).format(words);
}
