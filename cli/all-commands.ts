import { registerAnalysisCommands } from './commands/analysis/register.js';
import { registerDecisionCommands } from './commands/decisions/register.js';
import { registerDoctorCommand } from './commands/doctor/register.js';
import { registerFitCommand } from './commands/fit/register.js';
import { registerForecastCommand } from './commands/forecast/register.js';
import { registerInitCommand } from './commands/init/register.js';
import { registerInputCommands } from './commands/input/register.js';
import { registerPlanCommands } from './commands/plan/register.js';
import { registerReportCommand } from './commands/report/register.js';
import { registerScheduleCommands } from './commands/schedule/register.js';
import { registerSensitivityCommand } from './commands/sensitivity/register.js';
import { registerServeCommand } from './commands/serve/register.js';
import { registerSolveCommand } from './commands/solve/register.js';
import { registerSweepCommands } from './commands/sweeps/register.js';
import { registerTodayCommand } from './commands/today/register.js';
import { runProgram } from './program.js';

void runProgram(
  registerPlanCommands,
  registerTodayCommand,
  registerForecastCommand,
  registerFitCommand,
  registerInitCommand,
  registerSolveCommand,
  registerAnalysisCommands,
  registerSweepCommands,
  registerSensitivityCommand,
  registerDecisionCommands,
  registerReportCommand,
  registerServeCommand,
  registerScheduleCommands,
  registerInputCommands,
  registerDoctorCommand,
);
