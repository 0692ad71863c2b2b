import { type Edit, insertAt } from '../../text/edits';
import type { Span } from '../../text/span';

/** The annotations, modifiers and type that stand before a field's name in Java or Kotlin. */
const DECLARATION_LEAD = /(?:@[\w.:]+(?:\([^()]*\))?\s+)*(?:[\w.]+(?:<[^=;()]*>)?(?:\[\])*[ \t]+)*$/;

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

/** An argument for the annotation or decorator that ends at an offset, which may have no brackets yet. */
function firstArgument(text: string, end: number, argument: string): Edit {
  if (text[end] !== '(') return insertAt(end, `(${argument})`);
  return insertAt(end + 1, text[end + 1] === ')' ? argument : `${argument}, `);
}

const lineBreakOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');
const literal = (text: string, name: string): string => (/^import .*'/m.test(text) ? `'${name}'` : `"${name}"`);

/** Room's `@ColumnInfo`, with its import. */
function columnInfo(text: string, field: Span, name: string): Edit[] {
  const imported = /^import androidx\.room\.[\w*]+(;?)/m.exec(text);
  if (!imported) return [];
  const lead = DECLARATION_LEAD.exec(text.slice(Math.max(0, field.start - 400), field.start))?.[0] ?? '';
  const start = field.start - lead.length;
  const own = text.slice(start, field.end).indexOf('@ColumnInfo');
  if (own >= 0) return [firstArgument(text, start + own + '@ColumnInfo'.length, `name = "${name}"`)];
  const annotation = insertAt(start, `@ColumnInfo(name = "${name}") `);
  if (/^import androidx\.room\.(?:\*|ColumnInfo\b)/m.test(text)) return [annotation];
  return [insertAt(imported.index, `import androidx.room.ColumnInfo${imported[1]}${lineBreakOf(text)}`), annotation];
}

/**
 * The ways in which ORMs give a field a column name other than its own, as edits of the field at an offset. Which one
 * suits is for the caller to find out, by reading the edited model.
 */
export function waysToNameColumn(text: string, span: Span, name: string): Edit[][] {
  const field = span.start;
  const lineStart = text.lastIndexOf('\n', field - 1) + 1;
  const [line = ''] = /^.*/.exec(text.slice(lineStart, lineStart + 1000)) ?? [];
  const call = callAfter(text, field);
  const given = call ? text.slice(call.start, call.end) : '';
  const value = literal(text, name);
  const ways: Edit[] = [];

  // In JavaScript, `db_column = …` would be an assignment, whose value is as good a name to the reader.
  const takesKeywords = /^[ \t]*class \w+\([^()]*\):/m.test(text);
  if (
    call &&
    takesKeywords &&
    /^[\w\s]+(?::[^=\n]+)?=/.test(line) &&
    !/#|\b(?:db_column|column_name|name)\s*=/.test(given)
  ) {
    // Django, peewee, and then SQLAlchemy.
    const end = call.start + given.trimEnd().length;
    const comma = given.trim() === '' ? '' : given.trimEnd().endsWith(',') ? ' ' : ', ';
    for (const keyword of ['db_column', 'column_name']) ways.push(insertAt(end, `${comma}${keyword}=${value}`));
  }
  // SQLAlchemy and Drizzle.
  if (call && !/^\s*["'`]/.test(given)) ways.push(insertAt(call.start, given.trim() === '' ? value : `${value}, `));
  const annotated = /^\s*\w+\s*:\s*Mapped\[[^=#]*\](?=\s*(?:#|$))/.exec(line)?.[0];
  if (annotated && /\bmapped_column\(/.test(text))
    ways.push(insertAt(lineStart + annotated.length, ` = ${/[\w.]*\bmapped_column\(/.exec(text)?.[0]}${value})`));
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
  return [...ways.map((edit) => [edit]), columnInfo(text, span, name)].filter(({ length }) => length > 0);
}

/** Django's and peewee's `class Meta`, and SQLAlchemy's `__tablename__`, for the class that starts on a line. */
function inPythonClass(text: string, lineStart: number, value: string): Edit[] {
  const [whole, bases = '', body = ''] =
    /^class \w+\(([^)]*)\):.*((?:\s*\n[ \t]+\S.*)+)/.exec(text.slice(lineStart)) ?? [];
  if (!whole) return [];
  const end = lineStart + whole.length;
  const indent = /\n([ \t]+)\S/.exec(body)?.[1] ?? '';
  const next = lineBreakOf(text) + indent;
  const meta = /\n[ \t]+class Meta\b.*(?:\s*(?:"{3}[^]*?"{3}))?/.exec(whole);
  const option = (key: string): Edit =>
    meta
      ? insertAt(lineStart + meta.index + meta[0].length, `${next}${indent}${key} = ${value}`)
      : insertAt(end, `${lineBreakOf(text)}${next}class Meta:${next}${indent}${key} = ${value}`);
  // In Django, a new Meta would hide that of an abstract base.
  const keys = meta || /^(?:models\.)?Model$/.test(bases) ? ['table_name', 'db_table'] : ['table_name'];
  return [...keys.map(option), insertAt(end, `${next}__tablename__ = ${value}`)];
}

/** Likewise for the table of the class or model at an offset. */
export function waysToNameTable(text: string, model: Span, name: string): Edit[][] {
  const lineStart = text.lastIndexOf('\n', model.start) + 1;
  const value = literal(text, name);
  const from = Math.max(0, lineStart - 400);
  // Room and TypeORM.
  const decorators = [...text.slice(from, Math.max(model.end, model.start + 7)).matchAll(/@Entity\b/g)].flatMap(
    ({ 0: all, index }) => {
      const end = from + index + all.length;
      const hasOptions = text.startsWith('({', end);
      return /\bandroidx\.room\b/.test(text)
        ? firstArgument(text, end, `tableName = ${value}`)
        : hasOptions
          ? insertAt(end + 2, ` name: ${value},`)
          : firstArgument(text, end, value);
    },
  );
  const prisma = /^model \w+ \{[^]*?\n(?=\})/.exec(text.slice(lineStart))?.[0];
  const mapped = prisma ? [insertAt(lineStart + prisma.length, `  @@map("${name}")${lineBreakOf(text)}`)] : [];
  return [...decorators, ...mapped, ...inPythonClass(text, lineStart, value)].map((edit) => [edit]);
}
