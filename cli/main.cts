#!/usr/bin/env node
// Node 22 and later keep the compiled code of what is loaded from here on, so the next start is quicker.
const { enableCompileCache } = require('node:module');

// A worker thread takes its cache from the environment.
const { directory } = enableCompileCache?.() ?? {};
if (directory) process.env.NODE_COMPILE_CACHE ??= directory;

const words = process.argv.slice(2);
if (words[0] === 'solve' && !words.some((word) => word.startsWith('--remote'))) require('./solve.cjs');
else if (words[0] === 'fit' && !words.some((word) => /^(-o|--output)/.test(word))) require('./fit.cjs');
else require('./commands.cjs');
