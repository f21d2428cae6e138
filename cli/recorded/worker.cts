import runRecorded = require('./run.cjs');

runRecorded('sweep');
