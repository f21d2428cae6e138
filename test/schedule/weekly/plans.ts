import { bytesOf, steppedServices } from '../../support/sweeps/services.js';

export const MONDAYS = Array.from({ length: 12 }, (_, week) => dayAt(140 + 7 * week));

/** Days count from Monday 2026-08-17, so that day 140 is Monday 2027-01-04. */
function dayAt(day) {
  return new Date(Date.UTC(2026, 7, 17 + day)).toISOString().slice(0, 10);
}

/** Monday to Friday of the weeks from `from` up to `to`. `daily` gives each item's quantity in a week, on a day. */
export function logOf(from, to, daily) {
  const lines = ['Date,SKU,Quantity'];
  for (let day = 7 * from; day < 7 * to; day++) {
    if (day % 7 > 4) continue;
    for (const [sku, quantity] of Object.entries(daily(Math.floor(day / 7), day)))
      if (quantity > 0) lines.push(`${dayAt(day)},${sku},${quantity}`);
  }
  return lines.join('\n');
}

/** 6, 8, 10, 12 and 14 times `scale` in every week, each week in another order. */
export function varying(day, scale = 1) {
  return Math.round(scale * (6 + 2 * (((day % 7) + Math.floor(day / 7)) % 5)));
}

export const BOUGHT = { leadTime: 5, holdingCost: 0.02, setupCost: 20, unitCost: 50, lostSaleCost: 53 };

/** A schedule `w` over 20 weeks of `daily`. `run(week)` runs it on that Monday of `MONDAYS`. */
export async function weeklyPlan(daily, { files = {}, sweep, services, ...settings } = {}) {
  const setup = steppedServices(services);
  const put = (name, text, options) => setup.inputs.put(name, bytesOf(text), options);
  await put('orders.csv', logOf(0, 20, daily));
  for (const [name, text] of Object.entries(files)) await put(name, text, { as: 'file' });
  const definition = { name: 'w', cron: '@weekly', sweep: { log: 'orders.csv', base: BOUGHT, ...sweep }, ...settings };
  await setup.schedules.create(definition);
  let minute = 0;
  const start = (week, options) =>
    setup.schedules.run('w', { tick: `${MONDAYS[week]}T06:${String(minute++).padStart(2, '0')}:00Z`, ...options });
  const run = async (week, options) => {
    const { id } = await start(week, options);
    await setup.work();
    return setup.schedules.getRun('w', id);
  };
  const latest = async (name) => {
    const bytes = await setup.store.files.get(`schedules/w/latest/${name}`);
    return bytes && new TextDecoder().decode(bytes);
  };
  /** Adds the week before that Monday, and runs. */
  const next = async (week, demand = daily) => {
    await put('orders.csv', logOf(19 + week, 20 + week, demand));
    return run(week);
  };
  return { ...setup, definition, put, start, run, next, latest };
}
