import { expect, it } from 'vitest';
import { asFlags, keptOptions, readCommandLine } from '../../../scripts/deploy/options.js';

it('keeps the earlier options that are neither given again nor reset', () => {
  const line = readCommandLine('node deploy --reset alarm-email memory-size --concurrency 3'.split(' '));
  const earlier = { concurrency: 8, maxScenarios: 500, alarmEmail: 'ops@example.com', removalPolicy: 'destroy' };
  expect(line.given).toEqual({ concurrency: 3 });
  expect(asFlags(keptOptions(earlier, line))).toBe('--max-scenarios 500 --removal-policy destroy');
});

it('refuses to change or drop a key, which would lock the stack out of its files', () => {
  const earlier = { kmsKey: 'first' };
  expect(() => keptOptions(earlier, { given: { kmsKey: 'second' }, reset: [] })).toThrow('encrypted with first');
  expect(() => keptOptions(earlier, { given: {}, reset: ['kmsKey'] })).toThrow('encrypted with first');
  expect(keptOptions(earlier, { given: { kmsKey: 'first' }, reset: [] })).toEqual({});
});
