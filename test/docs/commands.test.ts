import { expect, test } from 'vitest';
import { commandsOf, PAGES, tablesOf } from './pages.js';
import { Reader } from './reader.js';

/** Types the commands in order. Returns how many ran, and those that failed, each with its message. */
async function follow(commands) {
  const reader = new Reader();
  const outcome = { ran: 0, failures: [] };
  for (const command of commands) {
    const run = await reader.type(command);
    if (run) outcome.ran++;
    if (run && run.status !== 0) outcome.failures.push(`${command}: ${run.stderr}`);
  }
  return outcome;
}

test.each(PAGES.filter(([, text]) => commandsOf(text).length > 0))(
  'the local commands of %s work',
  async (path, text) => {
    const { ran, failures } = await follow(commandsOf(text));
    expect(failures).toEqual([]);
    if (path === 'README.md') expect(ran).toBeGreaterThan(3);
  },
);

test("the commands in the table of the paper's sections work on the example plant", async () => {
  const [, text] = PAGES.find(([path]) => path === 'docs/model.md');
  const [header, , ...rows] = tablesOf(text).find(([cells]) => cells.includes('Command'));
  const commands = rows
    .flatMap((row) => row[header.indexOf('Command')].match(/(?<=^`|, `)[^`]+/g) ?? [])
    .filter((words) => !words.startsWith('npm'))
    .map((words) => `stockrate ${words.replace(/^\S+/, '$& examples/plant.yaml')}`);
  expect(commands.length).toBeGreaterThan(8);
  expect(await follow(commands)).toEqual({ ran: commands.length, failures: [] });
});

test('a wrong flag, a missing file and a failure before a pipe are caught, and a remote command is left alone', async () => {
  const block = [
    "cat > plant.yaml <<'END'\narrivalRate: 3\nEND",
    'stockrate solve examples/plant.yaml \\\n  --jsno   # a comment',
    'npx stockrate solve gone.yaml | head -1',
    'stockrate list --remote https://API-URL',
  ];
  expect(await follow(commandsOf(['```sh', ...block, '```'].join('\n')))).toEqual({
    ran: 3,
    failures: [expect.stringContaining("unknown option '--jsno'"), expect.stringContaining('no such file')],
  });
});
