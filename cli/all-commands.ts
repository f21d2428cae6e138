import { registerAnalysisCommands } from './commands/analysis/register.js';
import { registerReportCommand } from './commands/report/register.js';
import { registerServiceCommands } from './commands/schedule/register.js';
import { registerSolveCommand } from './commands/solve/register.js';
import { registerStudyCommands } from './commands/studies/register.js';
import { registerSweepCommands } from './commands/sweeps/register.js';
import { runProgram } from './program.js';

await runProgram(
  registerSolveCommand,
  registerAnalysisCommands,
  registerSweepCommands,
  registerStudyCommands,
  registerReportCommand,
  registerServiceCommands,
);
