import '../without-eval.js';
import { openLog } from '../../lib/demand/history/open.js';
import { packHistory } from '../../lib/demand/history/pack.js';
import { readOrderLog } from '../../lib/demand/order-log.js';
import { openerOf } from '../../lib/input/stream/bytes.js';
import { tableOptionsSchema } from '../../lib/input/table/options.js';
import { labelsIn } from '../../lib/plan/join/items-table.js';
import { planRequest } from '../../lib/plan/request.js';
import { parseSweep } from '../../lib/study/spec.js';
import { locating } from '../../lib/vocabulary/errors.js';
import { answerWith } from '../background/worker-task.js';
import { bytesOfFile } from '../table/file-bytes.js';
import { type FittedLog, MAX_BROWSER_LOG_BYTES, type PlanTask, type ReadingProgress } from './tasks.js';

answerWith(async (task: PlanTask, onProgress: (progress: ReadingProgress) => void) => {
  if (task.kind === 'request') {
    const { log, keys, table, maxBytes } = task;
    const items = table && {
      fileName: table.file.name,
      bytes: await bytesOfFile(table.file),
      options: tableOptionsSchema.parse(parseSweep({ table: table.file.name, ...table.options })),
    };
    const history = await historyWithin(log, maxBytes && maxBytes - (table?.file.size ?? 0));
    return planRequest({ ...log, history }, { ...keys, items });
  }
  const { file, options, table } = task;
  async function* counted(): AsyncIterable<Uint8Array> {
    let done = 0;
    for await (const chunk of openerOf(file)()) {
      yield chunk;
      done += chunk.length;
      const [stage, total] = done < file.size ? ['reading the lines', file.size] : ['fitting the items', 0];
      onProgress({ stage, done, total });
    }
  }
  const knownItems = table && (await labelsIn({ fileName: table.name, bytes: await bytesOfFile(table) }));
  return locating(file.name, async (): Promise<FittedLog> => {
    const read = await readOrderLog(counted, { knownItems, ...options }, { mostBytes: MAX_BROWSER_LOG_BYTES });
    const [{ log, reading, calendar, items }, fileName] = [read.fit(), file.name];
    return { fileName, log, reading, calendar, items: items.length, history: await packHistory(read, { fileName }) };
  });
});

async function historyWithin(
  { fileName, history }: FittedLog,
  maxBytes = Number.POSITIVE_INFINITY,
): Promise<Uint8Array> {
  return history.length <= maxBytes ? history : packHistory(await openLog(history, fileName), { fileName, maxBytes });
}
