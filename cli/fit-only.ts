// Parsing every command takes as long as the fit of a small log does, so a `fit` that writes no file starts from a
// bundle of its own.
import { runFit } from './commands/fit/action.js';
import { optionsOf } from './options.js';
import { runProgram } from './program.js';
import { fitCommand } from './register/plans.js';

runProgram((program) => fitCommand(program).action((log, _, command) => runFit(log, optionsOf(command))));
