import { cellOf, type Policy, type Shape, steadyModes, steadyRateOf, tabulatePolicy } from '../policy.js';
import { type Mode, modesOf, type Scenario } from '../scenario.js';

/**
 * A policy as a planner would go on using it in another scenario. "Full rate" means that scenario's full rate, and where
 * modes were added or removed each old mode becomes the one nearest in rate. Start levels are kept, and so is
 * a steady rate that lies inside the scenario's range.
 */
export function carriedTo(policy: Policy, scenario: Scenario): Policy {
  const [modes, steady = 0] = [modesOf(scenario), steadyRateOf(policy)];
  const staysSteady = !scenario.modes && steady > modes[0].rate && steady < modes[1].rate;
  const carried = staysSteady ? { ...policy, modes: steadyModes(modes, steady) } : withModes(policy, modes);
  if (Boolean(policy.owing) === Boolean(scenario.shipFromStock)) return carried;
  const { rows, columns } = policy;
  return onShape(carried, policy.owing ? { rows, columns } : { rows, columns, owing: true });
}

/** The same rule on another grid. Past the policy's own edge its last row and column hold. */
export function onShape(policy: Policy, shape: Shape): Policy {
  const { modes, choice, starts, owing } = policy;
  // A rule for shipping from stock never saw orders wait beside stock. It goes by the stock alone there.
  const from = (row: number, stock: number): number => cellOf(policy, owing && stock > 0 ? 0 : row, stock);
  const choose = (row: number, stock: number): number => choice[from(row, stock)];
  return tabulatePolicy(modes, shape, choose, starts && ((row, stock) => starts[from(row, stock)] > 0));
}

function withModes(policy: Policy, modes: Mode[]): Policy {
  if (policy.modes.length === modes.length && !steadyRateOf(policy)) return { ...policy, modes };
  const nearest = policy.modes.map(({ rate }, at) => {
    // With set-ups the lowest mode means to rest, so resting must stay resting and running must stay running.
    const isAllowed = (mode: Mode): boolean => !policy.starts || at > 0 === mode.rate > modes[0].rate;
    const gaps = modes.map((mode) => (isAllowed(mode) ? Math.abs(mode.rate - rate) : Number.MAX_VALUE));
    return gaps.indexOf(Math.min(...gaps));
  });
  return { ...policy, modes, choice: policy.choice.map((mode) => nearest[mode]) };
}

/** A policy of a plant with a service step, without its rows from `count` on. */
export function firstRows(policy: Policy, count: number): Policy {
  const rows = Math.min(policy.rows, count);
  const first = { ...policy, rows, choice: policy.choice.subarray(0, rows * policy.columns) };
  if (policy.starts) first.starts = policy.starts.subarray(0, first.choice.length);
  return first;
}
