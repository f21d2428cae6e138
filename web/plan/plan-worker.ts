import '../without-eval.js';
import { condenseLog } from '../../lib/forecast/condense.js';
import { openerOf } from '../../lib/input/stream/bytes.js';
import { tableOptionsSchema } from '../../lib/input/table/options.js';
import { packWithin, planRequest } from '../../lib/plan/request.js';
import { parseSweep } from '../../lib/study/spec.js';
import { locating } from '../../lib/vocabulary/errors.js';
import { answerWith } from '../background/worker-task.js';
import { MAX_BROWSER_LOG_BYTES, type PlanTask, type ReadingProgress } from './tasks.js';

answerWith(async (task: PlanTask, onProgress: (progress: ReadingProgress) => void) => {
  if (task.kind === 'pack') return packWithin(task.log, task.maxBytes);
  if (task.kind === 'request') {
    const { log, base, table, maxBytes } = task;
    const items = table && {
      fileName: table.file.name,
      bytes: new Uint8Array(await table.file.arrayBuffer()),
      options: tableOptionsSchema.parse(parseSweep({ table: table.file.name, ...table.options })),
    };
    return planRequest(log, { base, items, maxBytes: maxBytes && maxBytes - (table?.file.size ?? 0) });
  }
  const { file, options } = task;
  async function* counted(): AsyncIterable<Uint8Array> {
    let done = 0;
    for await (const chunk of openerOf(file)()) {
      yield chunk;
      done += chunk.length;
      onProgress({
        stage: done < file.size ? 'reading the lines' : 'fitting the items',
        done,
        total: done < file.size ? file.size : 0,
      });
    }
  }
  return locating(file.name, () => condenseLog(counted, file.name, options, { mostBytes: MAX_BROWSER_LOG_BYTES }));
});
