// `record-bytecode.cjs NAME ARGUMENT…` runs a command's script once, and saves the bytecode of every function that ran.
// Plain JavaScript, because V8 takes bytecode only from a process with the same flags as the user's.
const { readFileSync, writeFileSync } = require('node:fs');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const folder = `dist/${process.argv[2]}`;
const script = new Script(readFileSync(`${folder}/script.js`, 'utf8'));
// The script's worker threads read this too.
writeFileSync(`${folder}/bytecode`, script.createCachedData());
process.on('exit', () => writeFileSync(`${folder}/bytecode`, script.createCachedData()));
script.runInThisContext()(require, pathToFileURL('dist/cli.cjs').href);
