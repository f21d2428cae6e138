import { runProgram } from './program.js';
import { registerPlans } from './register/plans.js';
import { registerScenarios } from './register/scenarios.js';
import { registerService } from './register/service.js';
import { registerSweeps } from './register/sweeps.js';

// These only describe the commands. Each action imports its own code.
runProgram(registerPlans, registerScenarios, registerSweeps, registerService);
