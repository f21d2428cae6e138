/** The partition of the record that says which sweeps have their turn. */
export const TURNS_PARTITION = 'turns';
/** The error on which the state machine waits and asks again. */
export const NO_TURN_ERROR = 'NoTurnError';
