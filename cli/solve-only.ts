// Parsing every command takes longer than a small solve does, so a local one starts from a bundle of its own.
import { runSolve } from './commands/solve/action.js';
import { optionsOf } from './options.js';
import { runProgram } from './program.js';
import { solveCommand } from './register/scenarios.js';

runProgram((program) => solveCommand(program).action((file, _, command) => runSolve(file, optionsOf(command))));
