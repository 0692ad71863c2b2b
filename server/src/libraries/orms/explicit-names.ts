import { type Edit, insertAt } from '../../text/edits';
import type { Span } from '../../text/span';

/** The brackets of the first call from an offset on, unless a line ends first. */
function callAfter(text: string, from: number): Span | undefined {
  const open = from + (/^[^(\n]*\(/.exec(text.slice(from, from + 300))?.[0].length ?? Infinity);
  let depth = 1;
  for (const { 0: part, index } of text
    .slice(open, open + 3000)
    .matchAll(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[()]/g)) {
    depth += part === '(' ? 1 : part === ')' ? -1 : 0;
    if (depth === 0) return { start: open, end: open + index };
  }
  return undefined;
}

/**
 * The ways in which ORMs give a field a column name other than its own, as edits of the field at an offset. Which one
 * suits is for the caller to find out, by reading the edited model.
 */
export function waysToNameColumn(text: string, field: number, name: string): Edit[] {
  const lineStart = text.lastIndexOf('\n', field - 1) + 1;
  const [line = ''] = /^.*/.exec(text.slice(lineStart, lineStart + 1000)) ?? [];
  const call = callAfter(text, field);
  const given = call ? text.slice(call.start, call.end) : '';
  const quote = /^import .*'/m.test(text) ? "'" : '"';
  const value = quote + name + quote;
  const ways: Edit[] = [];

  if (call && /^[\w\s]+(?::[^=\n]+)?=/.test(line) && !/#|\b(?:db_column|column_name|name)\s*=/.test(given)) {
    // Django, peewee, and then SQLAlchemy.
    const end = call.start + given.trimEnd().length;
    const comma = given.trim() === '' ? '' : given.trimEnd().endsWith(',') ? ' ' : ', ';
    for (const keyword of ['db_column', 'column_name']) ways.push(insertAt(end, `${comma}${keyword}=${value}`));
  }
  // SQLAlchemy and Drizzle.
  if (call && !/^\s*["'`]/.test(given)) ways.push(insertAt(call.start, given.trim() === '' ? value : `${value}, `));
  // Sequelize.
  const options = /^["']?\w+["']?\s*:\s*\{/.exec(text.slice(field, field + 200))?.[0];
  if (options) ways.push(insertAt(field + options.length, ` field: ${value},`));
  // TypeORM, whose decorator stands before the field or starts it.
  const from = Math.max(0, text.lastIndexOf('\n', lineStart - 2));
  for (const { 0: all, 1: next, index } of text
    .slice(from, lineStart + line.length)
    .matchAll(/@\w*Column\((?:(\))|\{)/g))
    ways.push(
      next
        ? insertAt(from + index + all.length - 1, `{ name: ${value} }`)
        : insertAt(from + index + all.length, ` name: ${value},`),
    );
  // Prisma.
  if (/^\s*\w+\s+\w+[?\s]*(?:@|\/\/|$)/.test(line) && !line.includes('@map'))
    ways.push(insertAt(lineStart + line.replace(/\s*(?:\/\/.*)?$/, '').length, ` @map("${name}")`));
  return ways;
}
