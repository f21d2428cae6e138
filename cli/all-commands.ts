import { registerAnalysisCommands } from './commands/analysis/register.js';
import { registerDecisionCommands } from './commands/decisions/register.js';
import { registerDoctorCommand } from './commands/doctor/register.js';
import { registerFitCommand } from './commands/fit/register.js';
import { registerInputCommands } from './commands/input/register.js';
import { registerPlanCommands } from './commands/plan/register.js';
import { registerReportCommand } from './commands/report/register.js';
import { registerScheduleCommands } from './commands/schedule/register.js';
import { registerServeCommand } from './commands/serve/register.js';
import { registerSolveCommand } from './commands/solve/register.js';
import { registerStudyCommands } from './commands/studies/register.js';
import { registerSweepCommands } from './commands/sweeps/register.js';
import { runProgram } from './program.js';

await runProgram(
  registerPlanCommands,
  registerFitCommand,
  registerSolveCommand,
  registerAnalysisCommands,
  registerSweepCommands,
  registerStudyCommands,
  registerDecisionCommands,
  registerReportCommand,
  registerServeCommand,
  registerScheduleCommands,
  registerInputCommands,
  registerDoctorCommand,
);
