import * as z from 'zod';
import { InputError } from '../../vocabulary/errors.js';
import { describeIssues } from '../../vocabulary/problems.js';

/** Checks the options of a library function. A fault is an InputError that names the option. */
export function checkOptions<Schema extends z.ZodObject>(schema: Schema, options: unknown): z.output<Schema> {
  const parsed = schema.safeParse(options);
  if (parsed.success) return parsed.data;
  const problems = describeIssues(parsed.error.issues, options, () => Object.keys(schema.shape));
  throw new InputError(problems, { code: 'invalid-option' });
}

/** An option that is at fault only in this scenario, or beside another option. */
export function optionError(key: string, message: string): InputError {
  return new InputError({ key, message }, { code: 'invalid-option' });
}

export function optionGroup<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, { error: 'must be a group of options' });
}

export function positiveOption(): z.ZodNumber {
  const error = 'must be a number above 0';
  return z.number({ error }).gt(0, { error });
}

export function wholeOption(least: number, most?: number): z.ZodInt {
  const error = `must be a whole number${most === undefined ? `, ${least} or more` : ` from ${least} to ${most}`}`;
  return z
    .int({ error, abort: true })
    .gte(least, { error })
    .lte(most ?? Number.MAX_SAFE_INTEGER, { error });
}

/** `maxWork`, where Infinity lifts the limit. */
export function workOption(): z.ZodOptional<z.ZodType<number>> {
  return z.custom<number>((value) => typeof value === 'number' && value >= 0, 'must be seconds, 0 or more').optional();
}
