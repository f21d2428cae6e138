// Tells a row of totals from an item. Words alone cannot: "Total Care 500" is an item, and a total may have no label.
import { readingsOf } from '../cell-number.js';
import type { HeaderCell } from '../columns/header-cell.js';
import { isEmpty, type RawCell, type RawRow, textOf } from '../sheet.js';

const SUMS =
  'totals?|totales?|totali|totaal|totalt|sum|summe|summa|suma|somme|gesamt|insgesamt|ergebnis|result|overall|all|all (?:items|products|skus|parts|materials|articles)|combined|average|avg|mean|median|mittelwert|count|σ|合計|合计|итого';
const NEVER_AN_ITEM =
  'sub[ -]?totals?|grand[ -]?totals?|sous[ -]total|zwischensumme|gesamtsumme|gesamtergebnis|overall result|total g[eé]n[eé]ral|小計|小计|(?:carried|brought) forward|übertrag';
const SURE = new RegExp(
  `(^|\\s)(${NEVER_AN_ITEM})($|[\\s:(-])|^totals? ?(for |of |all |[:(=/–-] ?\\S)|^(sum|average) of |^total \\d+ (item|sku|row|part|product)`,
  'u',
);
const ALONE = new RegExp(`^(${SUMS})$`, 'u');
const AT_END = /\s(totals?|sum|summe|ergebnis|result|average)$/u;
const AT_START = /^(totals?|totale|totaal|sum|summe|gesamt|average|avg)\s/u;
const ANY = new RegExp(`${NEVER_AN_ITEM}|(^|\\s)(${SUMS})($|[\\s:(=/–-])`, 'u');

const DECORATION = /^[\s*=>#_–-]+|[\s*=<:._–-]+$/g;
const SPREAD = /^(std|st|standard)\.? ?dev(iation|p)?$|^variance$/;
const EXTREME = /^(?:(min|minimum|lowest)|max|maximum|highest)$/;

/** The most rows that a total with no word for it is looked for above. */
const LONGEST_GROUP = 500;

/** Spares the parser most of a column of descriptions. */
const MAY_BE_NUMBER = /^\D{0,4}\d/;

export type Verdict = 'total' | 'doubtful' | 'item';

type Evidence = Record<'sums' | 'means' | 'filled' | 'blanks' | 'count', number> & { exceeds: boolean };

interface Tally {
  count: number;
  sum: number;
  least: number;
  most: number;
}

const emptyTally = (): Tally => ({ count: 0, sum: 0, least: Number.POSITIVE_INFINITY, most: 0 });

/** What `P-300` shares with `Q-20`. */
export function formOf(name: string): string {
  return name.slice(0, 60).replace(/\p{L}/gu, 'a').replace(/\d+/g, '9');
}

/** Judges a table's rows from the top down, keeping the sums of the items so far. */
export class Totals {
  readonly #cells: HeaderCell[];
  readonly #label?: HeaderCell;
  readonly #rows: RawRow[];
  readonly #mark: 'point' | 'comma';
  /** By column: since the last heading or total, since the total before that, and so on to the top. */
  #runs: Tally[][] = [];
  #lookaheads = 0;
  #hasGroups = false;
  readonly #demand: number;
  readonly #forms: string[] = [];

  constructor(cells: HeaderCell[], label: HeaderCell | undefined, rows: RawRow[]) {
    [this.#cells, this.#label, this.#rows] = [cells, label, rows];
    this.#demand = cells.findIndex(({ key }) => key === 'arrivalRate');
    const showsComma = ({ cells: row }: RawRow): boolean =>
      cells.some(({ key, position }) => key && /\d,(\d\d?|\d{4,})\b/.test(textOf(row[position])));
    this.#mark = rows.slice(0, 1000).some(showsComma) ? 'comma' : 'point';
    this.startRun();
  }

  /** A heading or a total ends a run of items. A total may be of the last run, of the last few, or of all. */
  startRun(): void {
    if (this.#runs[0]?.every(({ count }) => count === 0)) return;
    this.#runs = [this.#cells.map(emptyTally), ...this.#runs.slice(0, 8), ...this.#runs.slice(8).slice(-1)];
  }

  add(row: RawRow): void {
    this.#tally(row, this.#runs);
  }

  judge(at: number): Verdict {
    const row = this.#rows[at];
    // SAP marks its totals with stars.
    if (row.isAggregate || (/^\*+$/.test(textOf(row.cells[0]).trim()) && !this.#isNamed(row))) return 'total';
    const words = this.#wordsIn(row);
    const isUnnamed = this.#label !== undefined && !this.#isNamed(row);
    const isLast = at === this.#rows.length - 1;
    if (words === undefined && !isUnnamed) {
      const verdict = this.#isStatistic(row) ? 'total' : this.#judgeUnworded(at);
      if (verdict !== 'item' || !isLast) return verdict;
    }
    if (words !== undefined && SURE.test(words)) return 'total';

    const { sums, means, filled, blanks, exceeds, count } = this.#evidence(at, words !== undefined);
    if (words === undefined) {
      const adds = sums > 0 && count > 1;
      if (isUnnamed) return adds || (sums > 0 && blanks > 0) ? 'total' : 'item';
      return adds && count > 2 && (sums > 1 || blanks > 0) && sums + means === filled ? 'doubtful' : 'item';
    }
    if (ALONE.test(words)) {
      const isStatistic = !/^tot|^sum|gesamt/.test(words);
      const isTypical = isStatistic && (means > 0 || /^(median|count)$/.test(words));
      return sums > 0 || blanks > 0 || isUnnamed || (exceeds && count > 1) || isTypical ? 'total' : 'doubtful';
    }
    if (isUnnamed || filled === 0) return 'total';
    if (AT_END.test(words))
      return sums > 0 || blanks > 0 || (means > 0 && /average$/.test(words)) ? 'total' : exceeds ? 'doubtful' : 'item';
    if (!AT_START.test(words)) return 'item';
    if (/^av/.test(words) && means === filled && count > 1) return 'total';
    if (sums === 0) return blanks > 0 && exceeds ? 'doubtful' : 'item';
    const isProved = count > 1 && (sums > 1 || blanks > 0);
    if (isProved || this.#namesGroup(words.replace(AT_START, ''), at)) return 'total';
    return count > 1 && sums + means === filled && !/\d/.test(words) ? 'total' : 'doubtful';
  }

  #nameOf({ cells }: RawRow): string {
    return textOf(cells[this.#label?.position ?? 0]).trim();
  }

  /** `Std dev`; or `Min` or `Max`, where that is what the row holds. */
  #isStatistic(row: RawRow): boolean {
    const name = this.#nameOf(row).toLowerCase().replace(/[.:]$/, '');
    const extreme = EXTREME.exec(name);
    if (!extreme) return SPREAD.test(name);
    return this.#runs.some((run) =>
      run.every(({ count, least, most }, column) => {
        const value = this.#cells[column].key && this.#numberIn(row.cells[this.#cells[column].position]);
        return value === undefined || (count > 1 && value === (extreme[1] ? least : most));
      }),
    );
  }

  /** A family's own row, above or below its items as in a pivot table. It adds them up, and is named unlike them. */
  #judgeUnworded(at: number): Verdict {
    if (!this.#label || this.#demand < 0) return 'item';
    const row = this.#rows[at];
    const isUnlike = (other: number): boolean => {
      const form = this.#formAt(other);
      return form.includes('9') && form !== this.#formAt(at);
    };
    let verdict: Verdict = isUnlike(at - 1) ? this.#addsUp(row, this.#runs[0], 2) : 'item';
    if (verdict === 'item' && isUnlike(at + 1)) {
      const group = this.#cells.map(emptyTally);
      for (let below = at + 1; below <= at + LONGEST_GROUP && this.#formAt(below) === this.#formAt(at + 1); below++) {
        this.#tally(this.#rows[below], [group]);
      }
      verdict = this.#addsUp(row, group, this.#hasGroups ? 1 : 2);
      this.#hasGroups ||= verdict === 'total';
    }
    return verdict === 'item' && this.#addsUp(row, this.#runs[0], 3) === 'total' ? 'doubtful' : verdict;
  }

  #formAt(at: number): string {
    if (!this.#rows[at]) return '';
    this.#forms[at] ??= formOf(this.#nameOf(this.#rows[at])).replace(/a+/g, 'a');
    return this.#forms[at];
  }

  /**
   * A total has the run's sum for its demand, and in each other key's column the sum, the mean or nothing. Small numbers
   * do that by chance, so one column alone, or a value that merely lies among the run's, leaves doubt.
   */
  #addsUp({ cells }: RawRow, run: Tally[], fewest: number): Verdict {
    const valueIn = (column: number): number | undefined => this.#numberIn(cells[this.#cells[column].position]);
    const isNear = (value = 0, expected = 0): boolean => expected > 0 && Math.abs(expected - value) <= 1e-4 * expected;
    const demand = run[this.#demand];
    if (demand.count < fewest || !isNear(valueIn(this.#demand), demand.sum)) return 'item';
    let [signs, isExact] = [0, true];
    for (const [column, { count, sum, least, most }] of run.entries()) {
      if (count === 0) continue;
      const value = valueIn(column);
      if (!this.#cells[column].key) signs += Number(count > 1 && isNear(value, sum));
      else if (value === undefined || isNear(value, sum) || (least < most && isNear(value, sum / count))) signs++;
      else if (value < least || value > most) return 'item';
      else isExact &&= least === most;
    }
    return signs > 1 && isExact ? 'total' : 'doubtful';
  }

  #isNamed({ cells }: RawRow): boolean {
    return /[\p{L}\d]/u.test(textOf(cells[this.#label?.position ?? 0]));
  }

  /** The label if it has a word for a total; or another cell's text, where there is no label or it is such a word alone. */
  #wordsIn({ cells }: RawRow): string | undefined {
    const plain = (cell?: RawCell): string =>
      typeof cell === 'string' ? cell.slice(0, 100).replace(DECORATION, '').toLowerCase() : '';
    const label = this.#label && plain(cells[this.#label.position]);
    if (label) return ANY.test(label) ? label : undefined;
    if (this.#label && !isEmpty(cells[this.#label.position]) && typeof cells[this.#label.position] !== 'string')
      return undefined;
    return cells.map(plain).find((text) => [SURE, ALONE, AT_END, AT_START].some((words) => words.test(text)));
  }

  /** Whether a heading or a cell just above holds this name, as with "Total hinges" below "Hinges". */
  #namesGroup(name: string, at: number): boolean {
    if (this.#lookaheads++ > 5000) return false;
    return this.#rows
      .slice(Math.max(0, at - 200), at)
      .some(({ cells }) => cells.some((cell) => textOf(cell).trim().toLowerCase().replace(/:$/, '') === name));
  }

  /** How a row's numbers compare with the items above it or, for a total at the head of its items, below it. */
  #evidence(at: number, mayLead: boolean): Evidence {
    const runs = [...this.#runs];
    if (mayLead && this.#runs[0].every(({ count }) => count === 0) && this.#lookaheads++ < 5000)
      runs.push(...this.#runsBelow(at));
    const { cells } = this.#rows[at];
    const results = runs.map((run) => {
      const longest = Math.max(...run.map(({ count }) => count));
      const found = { sums: 0, means: 0, filled: 0, blanks: 0, exceeds: false, count: longest };
      for (const [column, { count, sum, most }] of run.entries()) {
        const { position, key } = this.#cells[column];
        const value = this.#numberIn(cells[position]);
        if (count === 0) continue;
        if (value === undefined) found.blanks += Number(key !== undefined && count === found.count);
        else if (sum > 0 && Math.abs(sum - value) <= 0.005 * sum)
          [found.sums, found.filled] = [found.sums + 1, found.filled + 1];
        else if (key) {
          found.filled++;
          found.means += Number(Math.abs(sum / count - value) <= 0.02 * value);
          found.exceeds ||= value > most;
        }
      }
      return found;
    });
    const best = results.reduce((a, b) =>
      b.sums > a.sums || a.count === 0 || (b.sums === a.sums && b.means > a.means) ? b : a,
    );
    if (best.count === 0) best.filled = cells.filter((cell) => this.#numberIn(cell) !== undefined).length;
    return best;
  }

  #runsBelow(at: number): Tally[][] {
    const [next, all] = [0, 1].map(() => this.#cells.map(emptyTally));
    let isNext = true;
    for (let below = at + 1; below < this.#rows.length && (isNext || at === 0); below++) {
      if (this.#wordsIn(this.#rows[below]) !== undefined) isNext = false;
      else this.#tally(this.#rows[below], isNext ? [next, all] : [all]);
    }
    return [next, all];
  }

  #tally({ cells }: RawRow, runs: Tally[][]): void {
    for (const [column, header] of this.#cells.entries()) {
      const value = header === this.#label ? undefined : this.#numberIn(cells[header.position]);
      if (value === undefined) continue;
      for (const { [column]: tally } of runs) {
        tally.count++;
        tally.sum += value;
        tally.least = Math.min(tally.least, value);
        tally.most = Math.max(tally.most, value);
      }
    }
  }

  #numberIn(cell?: RawCell): number | undefined {
    if (typeof cell !== 'string') return typeof cell === 'object' ? cell.value : cell;
    const readings = MAY_BE_NUMBER.test(cell) ? readingsOf(cell) : undefined;
    return readings?.[this.#mark] ?? readings?.point ?? readings?.comma;
  }
}
