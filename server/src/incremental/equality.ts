export function haveSameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** Decides for two objects, or with undefined leaves them to be compared part by part. */
export type SpecialCase = (a: object, b: object) => boolean | undefined;

/** Compares plain objects, arrays, sets and maps by what they hold, in order. Any other object equals only itself. */
export function isEqual(a: unknown, b: unknown, special?: SpecialCase): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || a.constructor !== b.constructor) return false;
  const decided = special?.(a, b);
  if (decided !== undefined) return decided;
  if (Array.isArray(a)) {
    const items = b as unknown[];
    return a.length === items.length && a.every((item, index) => isEqual(item, items[index], special));
  }
  if (a instanceof Set || a instanceof Map) return isEqual([...a], [...(b as Iterable<unknown>)], special);
  if (a.constructor !== Object) return false;
  const [first, second] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const key in first) if (!isEqual(first[key], second[key], special)) return false;
  for (const key in second) if (second[key] !== undefined && !(key in first)) return false;
  return true;
}
