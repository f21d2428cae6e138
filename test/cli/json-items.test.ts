import { expect, test, vi } from 'vitest';
import { printJsonItems } from '../../cli/terminal/output.js';

test.each([0, 1, 100, 101, 250])('%i items that are printed in parts are the JSON of the whole', (length) => {
  const whole = { id: 'a"]}', items: Array.from({ length }, (_, index) => ({ index, notes: [] })) };
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  printJsonItems(whole);
  const text = write.mock.calls.map(([part]) => part).join('');
  write.mockRestore();
  expect(text).toBe(`${JSON.stringify(whole)}\n`);
});
