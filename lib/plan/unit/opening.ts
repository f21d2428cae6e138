// The stock with which the back-test of an overloaded line begins.
import type { Member } from '../../policy/method.js';
import { FULL_LOAD, loadOf, productOf } from '../../policy/shared-line/model/line.js';
import type { Policy, State } from '../../replay/policy.js';
import { replay } from '../../replay/replay.js';
import type { LotLine } from '../../supply/supply.js';
import { isStocked } from './stocked.js';

/** The working days for which an overloaded line runs before its back-test. */
const RUN_IN_DAYS = 260;

/**
 * An overloaded line could never have filled its store, and would pass a short test on that gift alone. So our policy and
 * its rivals all begin with what a year of the expected demand leaves under ours. Undefined for any other unit.
 */
export function overloadedOpening(members: readonly Member[], ours: () => Policy): State | undefined {
  const items = members.map(({ item }) => item);
  const made = members.filter((member) => member.item.supply.kind === 'lot-line' && isStocked(member));
  if (loadOf((made as Member<LotLine>[]).map(productOf)) < FULL_LOAD) return undefined;
  const policy = ours();
  const { stepDays } = members[0].forecast;
  const steps = Math.round(RUN_IN_DAYS / stepDays);
  const time = Array.from({ length: steps }, (_, step) => step + 0.5);
  const demand = members.map(({ forecast: { rate } }) => ({
    time,
    quantity: time.map((_, step) => Math.round(rate * stepDays * (step + 1)) - Math.round(rate * stepDays * step)),
  }));
  const { state } = replay(
    { items: items.map((item) => ({ ...item, maxOwed: 0 })), demand, stepDays },
    { rules: policy.rules, decide: (now) => policy.decide(now, 0) },
    { step: 0, lineFree: 0, items: items.map(() => ({ onHand: 0, open: [] })) },
    steps,
  );
  return {
    step: 0,
    lineFree: Math.max(0, state.lineFree - steps),
    items: state.items.map(({ onHand, open }) => ({
      onHand,
      open: open.map(({ quantity, due }) => ({ quantity, due: due - steps })),
    })),
  };
}
