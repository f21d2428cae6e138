// For routes that take files in a JSON body, and answer with what they work out from them.
import * as z from 'zod';
import { tableFileSchema } from '../../study/spec.js';
import { LimitError } from '../../vocabulary/errors.js';
import { inMegabytes } from '../limits.js';

export const fileSchema = z.union([z.string(), tableFileSchema], {
  error: 'must be the name of a stored input, or { fileName, base64 }',
});

/** Refuses an answer that is too large to send. */
export function withinAnswer<Answer>(answer: Answer, maxBytes: number, name: string, fix: string): Answer {
  if (new Blob([JSON.stringify(answer)]).size <= maxBytes) return answer;
  const message = `${name} is over the ${inMegabytes(maxBytes)} that one answer may hold. ${fix}`;
  throw new LimitError({ key: '', message });
}
