import { readFileSync } from 'node:fs';
import { studyOf, tableOf } from './study.js';

export const tableFixture = (name) => readFileSync(new URL(`../../fixtures/tables/${name}`, import.meta.url));

/** A table as a sweep over the plant reads it. `of(key)` is that key in each scenario, or the row's error. */
export async function sweptTable(content, options = {}) {
  const { study, cases } = await studyOf({ table: tableOf(content), ...options });
  const all = await cases();
  return {
    study,
    reading: study.reading,
    labels: all.map(({ label }) => label),
    codes: study.warnings.map(({ code }) => code),
    warnings: study.warnings.map(({ message }) => message).join('\n'),
    of: (key) => all.map(({ scenario, error }) => error ?? scenario[key]),
    cases: all,
  };
}
