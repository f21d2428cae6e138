import * as z from 'zod';
import { InputError } from '../../vocabulary/errors.js';
import { checkedBy } from '../../vocabulary/problems.js';

/** Checks the options of a library function. A fault is an InputError that names the option. */
export function checkOptions<Schema extends z.ZodObject>(schema: Schema, options: unknown): z.output<Schema> {
  return checkedBy(schema, options, 'invalid-option');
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

/** `maxWork`, where Infinity lifts the limit. */
export function workOption(): z.ZodOptional<z.ZodType<number>> {
  return z.custom<number>((value) => typeof value === 'number' && value >= 0, 'must be seconds, 0 or more').optional();
}
