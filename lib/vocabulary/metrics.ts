/** What people call a metric, and what kind of number it is. */
export interface MetricInfo {
  label: string;
  kind: 'share' | 'items' | 'orders' | 'rate' | 'time';
  /** Whether a policy can have none. */
  nullable?: true;
}

/** Service under a policy's stationary distribution, in the order in which it is shown. */
export const METRICS = {
  /** The share of demand that finds stock. */
  fillRate: { label: 'Fill rate', kind: 'share' },
  meanStock: { label: 'Mean stock', kind: 'items' },
  meanCustomers: { label: 'Mean orders waiting', kind: 'orders' },
  stockoutProbability: { label: 'Time out of stock', kind: 'share' },
  /** The demand that is met sooner or later. */
  throughput: { label: 'Throughput', kind: 'rate' },
  /** Null when nothing is served. */
  meanTimeInSystem: { label: 'Mean time to fill an order', kind: 'time', nullable: true },
  /** 0 for a plant without set-ups. */
  setupRate: { label: 'Set-ups per unit time', kind: 'rate' },
  /** The items made between one set-up and the next rest. Null when there are no set-ups. */
  meanRunLength: { label: 'Items in a run', kind: 'items', nullable: true },
} as const satisfies Record<string, MetricInfo>;

export type MetricKey = keyof typeof METRICS;
export type Metrics = {
  -readonly [Key in MetricKey]: (typeof METRICS)[Key] extends { nullable: true } ? number | null : number;
};
export const METRIC_KEYS = Object.keys(METRICS) as MetricKey[];
