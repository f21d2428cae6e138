import { expect, it } from 'vitest';
import { takeTurn } from '../../lib/aws/turns.js';
import { fakeAws } from '../support/aws/fake-aws.js';
import { sweepsOnAws } from '../support/aws/sweeps-on-aws.js';

/** Up to 6 batches of a sweep at once, and 7 in all. Each turn is asked for by a new function instance. */
function stack() {
  const aws = fakeAws();
  const gets = (run) =>
    takeTurn(aws.store, sweepsOnAws(aws, 6).runner, run, 7).then(
      () => true,
      (error) => (error.name === 'NoTurnError' ? false : Promise.reject(error)),
    );
  return { aws, gets, ...sweepsOnAws(aws, 6) };
}

it('gives the turn to one of four large sweeps that ask at once, however often it asks', async () => {
  const { start, gets } = stack();
  const runs = await Promise.all([10, 10, 10, 10].map(start));
  const first = await Promise.all(runs.map(gets));
  expect(first.filter(Boolean)).toHaveLength(1);
  expect(await Promise.all(runs.map(gets))).toEqual(first);
});

it('lets a small sweep into the places that are left, and no more', async () => {
  const { start, gets } = stack();
  const answers = [];
  for (const batches of [10, 2, 1, 1]) answers.push(await gets(await start(batches)));
  expect(answers).toEqual([true, false, true, false]);
});

it.each([
  ['is cancelled', ({ sweeps }, id) => sweeps.cancel(id)],
  ['is deleted', ({ sweeps }, id) => sweeps.delete(id)],
  [
    'dies, and its ending event is lost',
    ({ aws }, id) => Object.assign(aws.executions.get(`${id}_1`), { status: 'ABORTED' }),
  ],
])('frees the places of a sweep that %s', async (_, end) => {
  const mine = stack();
  const [first, second] = [await mine.start(10), await mine.start(10)];
  expect([await mine.gets(first), await mine.gets(second)]).toEqual([true, false]);
  await end(mine, first.id);
  expect(await mine.gets(second)).toBe(true);
});
