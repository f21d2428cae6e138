export const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

/** The common timetables, by the last three fields of their cron expression. */
export const REPEATS: [fields: string, words: string][] = [
  ['* * *', 'Every day'],
  ['* * MON-FRI', 'Every weekday'],
  ...[...DAYS.slice(1), DAYS[0]].map((day): [string, string] => [
    `* * ${day.slice(0, 3).toUpperCase()}`,
    `Every ${day}`,
  ]),
  ['1 * *', 'On the 1st of each month'],
];

/** The cron expression for one of `REPEATS` at a time such as `06:30`. */
export function cronOf(repeat: string, time: string): string {
  const [hour, minute] = time.split(':').map(Number);
  return `${minute} ${hour} ${repeat}`;
}

/** A common timetable as one of `REPEATS` and a time. */
export function repeatOf(cron: string): { repeat: string; time: string } | undefined {
  const [, minute, hour, fields] = /^(\d+) (\d+) (.*)$/.exec(cron) ?? [];
  const repeat = fields
    ?.toUpperCase()
    .replace(/(?<= )[0-7]$|(?<= )1-5$/, (days) =>
      days === '1-5' ? 'MON-FRI' : DAYS[Number(days) % 7].slice(0, 3).toUpperCase(),
    );
  const isCommon = REPEATS.some(([known]) => known === repeat);
  return isCommon ? { repeat, time: `${hour.padStart(2, '0')}:${minute.padStart(2, '0')}` } : undefined;
}

/** A common timetable in words, and any other as its cron expression. */
export function describeCron(cron: string): string {
  const common = repeatOf(cron);
  return common ? `${new Map(REPEATS).get(common.repeat)} at ${common.time}` : `Cron ${cron}`;
}
