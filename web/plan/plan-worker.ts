import '../without-eval.js';
import { packHistory } from '../../lib/demand/history/pack.js';
import { readOrderLog } from '../../lib/demand/order-log.js';
import { openerOf } from '../../lib/input/stream/bytes.js';
import { labelsIn } from '../../lib/plan/join/items-table.js';
import { locating } from '../../lib/vocabulary/errors.js';
import { answerWith } from '../background/worker-task.js';
import { bytesOfFile } from '../table/file-bytes.js';
import type { LogToFit } from './tasks.js';
import { type FittedLog, MAX_BROWSER_LOG_BYTES, type ReadingProgress } from './tasks.js';

answerWith(async ({ file, options, table }: LogToFit, onProgress: (progress: ReadingProgress) => void) => {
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
