import { App, Stack } from 'aws-cdk-lib';
import { expect, it } from 'vitest';
import { Stockrate } from '../../infra/index.js';
import { scratchFolder } from '../support/commands/command.js';

it("warns of a new account's cap on memory only above 3,008 MB", () => {
  const warningsAt = (memorySize) => {
    const stack = new Stack(new App({ outdir: scratchFolder() }), 'Mine');
    const { metadata } = new Stockrate(stack, 'Stockrate', { memorySize }).node;
    return metadata.filter(({ type }) => type === 'aws:cdk:warning').map(({ data }) => data);
  };
  expect(warningsAt(3008)).toEqual([]);
  expect(warningsAt(3009)).toEqual([expect.stringMatching(/3,009 MB.*capped at 3,008 MB/)]);
});
