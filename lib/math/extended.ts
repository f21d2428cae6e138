/**
 * The same as `{ ...base, ...more }`, for what is done once an item. Where a literal starts with a spread and adds a key,
 * Node 20 gives each result a hidden class of its own, which makes it and all that reads it many times slower. The keys
 * must be ours or checked, since `__proto__` would be assigned.
 */
export function extended<Base extends object, More extends object>(
  base: Base,
  more: More,
): Omit<Base, keyof More> & More {
  return Object.assign({}, base, more);
}
