import { callOf, declare, memberOf, named } from '../../analysis/ir/build';
import type { Node, StringNode } from '../../analysis/ir/nodes';
import { blank } from '../../text/lines';

/** The cell magics whose cell is Python all the same. After any other, such as `%%bash`, it is not. */
const RUNS_PYTHON = /^(?:time|timeit|capture|prun|debug|memit|px)$/;
const CELL_MAGIC = /^(?:\s*#.*[\r\n])*\s*%%(\w+)(.*)/;
/** Strings and comments are matched too: a line of SQL may start with `%`, and so may a line inside brackets. */
const TOKEN =
  /#.*|"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|\\\r?\n|[()[\]{}\n]/g;
/** `%matplotlib inline`, `!pip install x`, `files = !ls`, `?len` and `len?`. The first group is what stays. */
const LINE_MAGIC = /([ \t]*(?:[\w., ]+=[ \t]*)?)((?:[%!?]|[\w.]+\?\??[ \t]*$)(?:\\\r?\n|.)*)/my;
const TIMING = /^%time(?:it)?[ \t]+(?!-)/;
const SQL_CONNECTION = /%sql[ \t]+(?:-\S+[ \t]+)*["']?([\w+]+:\/\/[^\s"']*)/g;
/** `{name}`, `{{name}}` and `$name` paste a variable of Python into a magic. */
const VARIABLE = /(\{\{[^{}]*\}\}|\{[\w.]+\}|\$[a-zA-Z_]\w*)/;
const ENGINE = '%sql';

/** A statement of the same length. `%time run()` becomes `_;    run()`, and any other magic an unknown name. */
function standInFor(magic: string, isAssigned: boolean): string {
  const timing = TIMING.exec(magic)?.[0];
  if (timing) return (isAssigned ? '' : '_;').padEnd(timing.length) + magic.slice(timing.length);
  return `_${blank(magic.slice(1))}`;
}

/** The Python of a cell, with every offset as it was. */
export function withoutMagics(cell: string): string {
  const [header = '', name] = CELL_MAGIC.exec(cell) ?? [];
  if (name !== undefined && !RUNS_PYTHON.test(name)) return '';
  let code = blank(header) + cell.slice(header.length);
  let depth = 0;
  const [tokens, magics] = [new RegExp(TOKEN), new RegExp(LINE_MAGIC)];
  for (let token: string | undefined = '\n'; token !== undefined; token = tokens.exec(code)?.[0]) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth = Math.max(0, depth - 1);
    if (token !== '\n' || depth > 0) continue;
    magics.lastIndex = tokens.lastIndex;
    const [, kept = '', magic] = magics.exec(code) ?? [];
    if (magic === undefined) continue;
    const start = tokens.lastIndex + kept.length;
    code = code.slice(0, start) + standInFor(magic, kept.includes('=')) + code.slice(start + magic.length);
  }
  return code;
}

/** Whether the notebook's `%sql` magics go to SQLite and nowhere else, and make no table from a data frame. */
export function sqlMagicsAreForSqlite(notebook: string): boolean {
  const urls = [...notebook.matchAll(SQL_CONNECTION)].map(([, url = '']) => url);
  return urls.length > 0 && urls.every((url) => url.startsWith('sqlite:')) && !/%sql.*persist/i.test(notebook);
}

/** SQL stands in a magic as it is. A line break would end `%sql`. */
const SQL_CELL = { escape: (sql: string): string => sql };
const SQL_LINE = { escape: (sql: string): string | undefined => (/[\r\n]/.test(sql) ? undefined : sql) };

function literalAt(start: number, text: string, literal: StringNode['literal']): StringNode {
  const span = { start, end: start + text.length };
  const parts = text.split(VARIABLE).map((piece, index): StringNode['parts'][number] => {
    const own = { start, end: (start += piece.length) };
    return index % 2 === 0
      ? { kind: 'run', ...own, text: piece }
      : { kind: 'slot', ...own, value: named(own, piece.replace(/[{}$\s]/g, '')) };
  });
  return { kind: 'string', ...span, parts: parts.filter((part) => part.start < part.end), literal, opener: '' };
}

/** The text of a `%%sql` cell, or of each `%sql` line. */
function textsOfMagics(cell: string): StringNode[] {
  const [header, name, rest = ''] = CELL_MAGIC.exec(cell) ?? [];
  if (header !== undefined && name === 'sql') {
    // The first line may hold options, a connection or `rows <<`, or else the start of the SQL.
    const start = /^\s*[a-z]+(?:\s+[^\s<]|\s*$)/i.test(rest) ? header.length - rest.length : header.length;
    return [literalAt(start, cell.slice(start), SQL_CELL)];
  }
  return [...cell.matchAll(/^([ \t]*(?:\w+[ \t]*=[ \t]*)?%sql[ \t]+)(.*[^\\\r\n])$/gm)].map(
    ({ index, 1: lead = '', 2: sql = '' }) => literalAt(index + lead.length, sql, SQL_LINE),
  );
}

/** What a cell's `%sql` magics do, as the calls of SQLAlchemy that they make. The engine is kept under the name `%sql`. */
export function callsOfMagics(cell: string): Node[] {
  const openings = [...cell.matchAll(SQL_CONNECTION)].map(({ index, 0: whole, 1: url = '' }) => {
    const text = literalAt(index + whole.length - url.length, url, SQL_LINE);
    const open = memberOf(
      text,
      { kind: 'import', start: text.start, end: text.end, module: 'sqlalchemy' },
      'create_engine',
    );
    return declare(text, named(text, ENGINE), callOf(text, open, [text]));
  });
  const statements = textsOfMagics(cell).map((sql) => callOf(sql, memberOf(sql, named(sql, ENGINE), 'execute'), [sql]));
  return [...openings, ...statements].sort((a, b) => a.start - b.start);
}
