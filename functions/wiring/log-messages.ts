/** The log lines that the stack's alarms count. */
export const SWEEP_FAILED = 'Sweep failed';
export const SCHEDULE_RUN_FAILED = 'Schedule run failed';
