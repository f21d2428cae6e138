#!/usr/bin/env node
import runRecorded = require('./recorded/run.cjs');

const COMMANDS = './commands.js';
const RECORDED = new Map([
  ['solve', 'solve'],
  ['sweep', 'sweep'],
  ['plan', 'sweep'],
  ['fit', 'sweep'],
  ['robust', 'sweep'],
]);

const words = process.argv.slice(2);
const script = RECORDED.get(words[0]);
if (script && !words.some((word) => word.startsWith('--remote'))) runRecorded(script);
else void import(COMMANDS);
