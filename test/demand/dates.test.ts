import { expect, it } from 'vitest';
import { dateReadings } from '../../lib/demand/reading/dates.js';
import { fitText } from '../support/inputs/order-logs.js';

const MIDNIGHT = [
  '2027-03-21',
  '2027/3/21',
  '2027.03.21',
  '21/03/2027',
  '21.3.2027',
  '21. 3. 2027',
  '21-03-27',
  '20270321',
  '21032027',
  20270321,
  46467,
  '21-Mar-27',
  '21MAR2027',
  'March 21st, 2027',
  'Sunday, 21 March 2027',
  'Sun 21/03/2027',
  '21. März 2027',
  '21 de marzo de 2027',
  'dimanche 21 mars 2027',
  '2027年3月21日',
  '2027-Mar-21',
  "'2027-03-21",
  '2027-03-21+02:00',
];
const EVENING = [
  '2027-03-21 23:30',
  '2027-03-21T23:30:00Z',
  '2027-03-21T23:30:00.000-08:00',
  '2027-03-21 23:30:00 +0200',
  '2027-03-21 23:30:00 UTC',
  '21/03/2027 11:30 PM',
  '21/03/2027, 11:30:00\u202fp.m.',
  '21.03.2027 23.30',
  '21.03.2027 23:30 Uhr',
  'Mar 21, 2027 11:30:00 PM PDT',
  'March 21, 2027 at 11:30pm',
  'Sun, 21 Mar 2027 23:30:00 +0000',
  'Sun Mar 21 23:30:00 CET 2027',
  'Sun Mar 21 2027 23:30:00 GMT+0100 (Central European Time)',
  '20270321233000',
  '20270321T233000Z',
  '21MAR2027:23:30:00',
  '21/03/2027 23h30',
  46467 + 23.5 / 24,
  1805671800,
  '1805671800000',
];

it.each([...MIDNIGHT.map((cell) => [cell, '00:00']), ...EVENING.map((cell) => [cell, '23:30'])])(
  'reads %s as written',
  (cell, clock) => {
    expect(dateReadings(cell)?.dmy).toBe(Date.parse(`2027-03-21T${clock}Z`) / 1000);
  },
);

it.each([
  '2027-02-29',
  '31/04/2027',
  '0000-00-00',
  '9999-12-31',
  '2027-03-21 25:00',
  'MAR02K12P',
  '12',
  '1.5',
  'Total 21 Mar 2027',
])('takes %s for no date', (cell) => {
  expect(dateReadings(cell)).toBeUndefined();
});

const spanOf = async (dates, options) => {
  const { log } = await fitText(['Date,Item', ...dates.map((date) => `${date},A`)], options);
  return `${log.from} ${log.to}`;
};

it('lets one date anywhere in the log tell day from month', async () => {
  const early = Array(2000).fill('01/02/2027');
  expect(await spanOf([...early, '13/02/2027'])).toBe('2027-02-01 2027-02-13');
  expect(await spanOf([...early, '01/13/2027'])).toBe('2027-01-02 2027-01-13');
});

it('refuses where no date tells, and obeys the option', async () => {
  await expect(spanOf(['01/02/2027', '03/02/2027'])).rejects.toThrow(/line 2: "01\/02\/2027".*--date-order dmy/);
  await expect(spanOf(['01/02/27', '03/02/27'])).rejects.toThrow('--date-order');
  expect(await spanOf(['01/02/2027', '03/02/2027'], { dateOrder: 'mdy' })).toBe('2027-01-02 2027-03-02');
});

it('refuses dates in both orders', async () => {
  await expect(spanOf(['13/01/2027', '14/01/2027', '01/15/2027'])).rejects.toThrow(/line 4.*another order/);
  await expect(spanOf(['13/01/2027'], { dateOrder: 'mdy' })).rejects.toThrow('no date under --date-order mdy');
});

it('finds a short year at either end', async () => {
  expect(await spanOf(['27-01-04', '27-01-14', '27-01-29'])).toBe('2027-01-04 2027-01-29');
  expect(await spanOf(['04-01-27', '14-01-27', '29-01-27'])).toBe('2027-01-04 2027-01-29');
});
