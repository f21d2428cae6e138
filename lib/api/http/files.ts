// For routes that take files in a JSON body, and answer with what they work out from them.
import * as z from 'zod';
import { tableFileSchema } from '../../study/spec.js';
import { InputError, LimitError } from '../../vocabulary/errors.js';
import { describeIssues } from '../../vocabulary/problems.js';
import { inMegabytes } from '../limits.js';

export const fileSchema = z.union([z.string(), tableFileSchema], {
  error: 'must be the name of a stored input, or { fileName, base64 }',
});

export function checkedBody<Schema extends z.ZodObject>(schema: Schema, body: unknown): z.output<Schema> {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  throw new InputError(describeIssues(parsed.error.issues, body, () => Object.keys(schema.shape)));
}

/** Refuses an answer that is too large to send. */
export function withinAnswer<Answer>(answer: Answer, maxBytes: number, name: string, fix: string): Answer {
  if (new Blob([JSON.stringify(answer)]).size <= maxBytes) return answer;
  throw new LimitError({
    key: '',
    message: `${name} is over the ${inMegabytes(maxBytes)} that one answer may hold. ${fix}`,
  });
}
