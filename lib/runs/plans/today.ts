import { todayOf } from '../../plan/today/today.js';
import type { Today } from '../../plan/today/types.js';
import type { Store } from '../../store/store.js';
import { variedKeys } from '../../study/study.js';
import { supposingOf } from '../../workloads/plan/stored.js';
import { fileOf } from '../../workloads/references.js';
import { readInput } from '../inputs.js';
import { scanColumns } from '../storage/read-rows.js';
import type { SweepRecord } from '../storage/records.js';
import { loadStudy } from '../storage/stored-sweep.js';
import type { StoredTodayRequest } from './service.js';
import { checkFinishedPlan, storedSetting, storedUnits } from './stored-units.js';

export async function storedToday(store: Store, sweep: SweepRecord, request: StoredTodayRequest): Promise<Today> {
  const { id } = sweep;
  checkFinishedPlan(sweep);
  const inputs = { readInput: (name: string) => readInput(store, name) };
  const stock = await fileOf('stock', request.stock, inputs);
  const open = request.open === undefined ? undefined : await fileOf('open', request.open, inputs);
  const study = await loadStudy(store, id);
  const setting = await storedSetting(store, sweep, study);
  const isLocated = variedKeys(sweep).includes('location');
  const names: { label: string; location: string | null }[] = [];
  for await (const { length, columns } of scanColumns(store, id, ['label', 'location'])) {
    for (let at = 0; at < length; at++) {
      names.push({
        label: String(columns.label[at] ?? ''),
        location: isLocated ? (columns.location[at] as string | null) : null,
      });
    }
  }
  const units = storedUnits(store, sweep, study, setting);
  return todayOf({ setting, supposing: supposingOf(study), names, units }, { ...request, stock, open });
}
