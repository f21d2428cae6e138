export type { LogOptions } from './demand/options.js';
export { fitLog as fit, readOrderLog } from './demand/order-log.js';
export type { Fit, ItemDemand, ItemFit, LogSummary, OrderLog } from './demand/types.js';
export type { ByteSource } from './input/stream/bytes.js';
export type { Interval } from './math/intervals.js';
export { readReorderLevels } from './plan/erp/exports/reorder-levels.js';
export type { OrderFileOptions } from './plan/erp/orders/file.js';
export { orderSheets, ordersFile } from './plan/erp/orders/file.js';
export type { RuleFileOptions } from './plan/erp/rules/file.js';
export { rulesFile, rulesSheet } from './plan/erp/rules/file.js';
export { rulesOf as rules } from './plan/erp/rules/rule.js';
export type { Forecast, ForecastItem, ForecastOptions } from './plan/outlook/forecast.js';
export { forecast } from './plan/outlook/forecast.js';
export { forecastFile } from './plan/outlook/table.js';
export type { PlanOptions } from './plan/plan.js';
export { plan, today } from './plan/plan.js';
export type { TodayOptions } from './plan/today/options.js';
export type { Action, Today } from './plan/today/types.js';
export type { Backtest, Plan, PlanItem, Rule, RuleFormat } from './plan/types.js';
export type { CompareOptions } from './queue/analysis/compare/compare.js';
export { compare } from './queue/analysis/compare/compare.js';
export type { PolicyEvaluation } from './queue/analysis/evaluate.js';
export { evaluate } from './queue/analysis/evaluate.js';
export type { PolicyInput } from './queue/analysis/policy/given-policy.js';
export type { Stability } from './queue/analysis/policy/stability.js';
export { stability } from './queue/analysis/policy/stability.js';
export type { SimulateOptions } from './queue/analysis/simulation/options.js';
export type { MetricIntervals, PathPoint, Simulation } from './queue/analysis/simulation/simulate.js';
export { samplePath, simulate } from './queue/analysis/simulation/simulate.js';
export type { ProductForm, SteadyState } from './queue/analysis/steady-state/steady-state.js';
export { productForm, steadyState } from './queue/analysis/steady-state/steady-state.js';
export type { Baseline, Comparison } from './queue/model/comparison.js';
export type { Grid } from './queue/model/plant/layout.js';
export type {
  Criterion,
  Mode,
  PlantInput,
  Scenario,
  ScenarioInput,
  ShipFromStockInput,
} from './queue/model/scenario.js';
export { parseScenario } from './queue/model/scenario.js';
export type { SolveOptions } from './queue/solve.js';
export { solve } from './queue/solve.js';
export type { StatePair } from './queue/solver/iteration/trace.js';
export type { Method } from './queue/solver/methods.js';
export type { Bounds, Gradient, Result, TraceStep } from './queue/solver/result.js';
export { SOLVER_VERSION } from './queue/solver/version.js';
export type { PlantTraits } from './queue/wording/rule.js';
export { describeMinMax, describePolicy, policyNotes } from './queue/wording/rule.js';
export type { SweepInput, SweepResult } from './runs/in-memory.js';
export { sensitivity, sweep } from './runs/in-memory.js';
export { discover } from './study/discovery/discover.js';
export type { Box, ChosenBox, DiscoverOptions, Discovery, Limit } from './study/discovery/types.js';
export { robust } from './study/robust/robust.js';
export type { InputWorth, Regret, Robust, RobustOptions, RobustRule } from './study/robust/types.js';
export type { Sensitivity } from './study/sensitivity/types.js';
export type { CostBreakdown } from './vocabulary/cost-causes.js';
export type { Problem, Warning } from './vocabulary/errors.js';
export {
  InputError,
  LimitError,
  ScenarioError,
  SolverError,
  StockrateError,
  UnstableError,
} from './vocabulary/errors.js';
export type { Metrics } from './vocabulary/metrics.js';
