export const METHODS = ['policy-iteration', 'value-iteration'] as const;
export type Method = (typeof METHODS)[number];
