// Finds places to plant faults by plain text search, so that the choice doesn't depend on what Rowcall takes for SQL.

export interface ColumnUse {
  readonly start: number;
  readonly end: number;
  readonly column: string;
  /** A Java constant stands here, so the fault must bring its own quotes. */
  readonly isConstant: boolean;
}

const STRING = String.raw`"""[^]*?"""|'''[^]*?'''|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|\x60(?:\\[^]|[^\x60\\])*\x60`;
const PYTHON_TOKEN = new RegExp(`#.*|${STRING}`, 'g');
const C_LIKE_TOKEN = new RegExp(String.raw`//.*|/\*[^]*?\*/|${STRING}`, 'g');
const QUERY =
  /\bselect\b[^]*\bfrom\b|\b(?:insert|replace)\b[\w\s]*\binto\b|\bupdate\b[^]*\bset\b[^]*=|\bdelete\s+from\b/i;
const SHOUTED_CLAUSE = /\b(?:SELECT|WHERE|JOIN|ORDER BY|GROUP BY)\b|^\W+AND\b/;
const STARTS_AS_SQL = /^\W*(?:select|insert|replace|update|delete|with)\s/i;
const DEFINITION = /\b(?:create|alter|drop)\s+(?:\w+\s+)?(?:table|index|trigger|view)\b/i;
const NOT_A_COLUMN =
  /\$?\{[^}]*\}|%\(\w+\)s|\\?'[^']*'|--.*|\/\*[^]*?\*\/|\\\w|[:@$]\w+|\b(?:as|from|into|join|update)\s+\w+|\w+\s*[(.]/gi;
const ANDROID_CALL =
  /\b(?:db|database|getContentResolver\(\)|\w*[rR]esolver)\.(?:query|update|delete|rawQuery|execSQL)\(|[vV]alues\.put\(|\bcv\.put\(|getColumnIndex|CursorLoader/;
const KEYWORD =
  /^(?:key|order|group|values|desc|end|action|current|row|rows|first|last|text|index|default|limit|offset|match|rank|rowid)$/i;

const blank = (text: string): string => ' '.repeat(text.length);

function inStrings(text: string, token: RegExp, columns: ReadonlySet<string>): ColumnUse[] {
  return [...text.matchAll(token)].flatMap(({ index, 0: literal }) => {
    const isSql = (STARTS_AS_SQL.test(literal) && QUERY.test(literal)) || SHOUTED_CLAUSE.test(literal);
    if (!/^["'`]/.test(literal) || !isSql || DEFINITION.test(literal)) return [];
    const quotes = /^(?:"""|'''|.)/.exec(literal)?.[0].length ?? 1;
    const words = literal
      .slice(quotes, -quotes)
      .replace(NOT_A_COLUMN, blank)
      .matchAll(/\b[A-Za-z_]\w{3,}\b/g);
    return [...words]
      .filter(([word]) => columns.has(word.toLowerCase()) && !KEYWORD.test(word))
      .map(({ index: at, 0: column }) => ({
        start: index + quotes + at,
        end: index + quotes + at + column.length,
        column,
        isConstant: false,
      }));
  });
}

/** The Java constants whose value is a column's name. One that has several values is left out. */
export function columnConstants(texts: readonly string[], columns: ReadonlySet<string>): Map<string, string> {
  const values = new Map<string, Set<string>>();
  for (const [, name = '', value = ''] of texts.flatMap((text) => [
    ...text.matchAll(/\b(?:String|val)\s+([A-Z][A-Z\d_]+)\s*=\s*"([^"]*)"\s*[;\n]/g),
  ])) {
    values.set(name, (values.get(name) ?? new Set<string>()).add(value));
  }
  const isColumn = (name: string, value: string): boolean =>
    value.length > 3 && columns.has(value.toLowerCase()) && !/TABLE|PATH/.test(name);
  return new Map(
    [...values].flatMap(([name, [value = '', other]]) =>
      other === undefined && isColumn(name, value) ? [[name, value] as const] : [],
    ),
  );
}

function inConstants(text: string, constants: ReadonlyMap<string, string>): ColumnUse[] {
  const code = text.replace(C_LIKE_TOKEN, blank);
  return [...code.matchAll(/[^;{}]+/g)].flatMap(({ index, 0: statement }) => {
    const source = text.slice(index, index + statement.length);
    const strings =
      source
        .match(C_LIKE_TOKEN)
        ?.filter((each) => each.startsWith('"'))
        .join(' ') ?? '';
    if (
      DEFINITION.test(strings) ||
      !(SHOUTED_CLAUSE.test(strings) || QUERY.test(strings) || ANDROID_CALL.test(statement))
    )
      return [];
    return [...statement.matchAll(/(?:\b\w+\s*\.\s*)*\b([A-Z][A-Z\d_]+)\b(?!\s*[=.(])/g)].flatMap(
      ({ index: at, 0: reference, 1: name = '' }) => {
        const column = constants.get(name);
        const isAlias = /\bas\s+"\s*\+\s*$/i.test(source.slice(0, at));
        return column === undefined || isAlias
          ? []
          : { start: index + at, end: index + at + reference.length, column, isConstant: true };
      },
    );
  });
}

/** Each use of a column's name, of four letters or more, in a query. Definitions are left alone. */
export function columnUses(
  path: string,
  text: string,
  columns: ReadonlySet<string>,
  constants: ReadonlyMap<string, string>,
): ColumnUse[] {
  const own = inStrings(text, path.endsWith('.py') ? PYTHON_TOKEN : C_LIKE_TOKEN, columns);
  return /\.(?:java|kt)$/.test(path) ? [...own, ...inConstants(text, constants)] : own;
}
