import { registerSolveCommand } from '../commands/solve/register.js';
import { runProgram } from '../program.js';

void runProgram(registerSolveCommand);
