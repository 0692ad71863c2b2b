import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { type Files, Sources, testTexts, textsOf } from '../support/extraction';
import { check, problems } from '../support/project';

/** The body of a function with a statement `s`, a string `x`, a number `n`, a flag `b` and a list `ids`. */
const kotlin = (body: string, declarations = ''): Files => ({
  'A.kt': `import java.sql.*\n${declarations}\nfun work(s: Statement, x: String?, n: Int, b: Boolean, ids: List<Long>) {\n${body}\n}\n`,
});
const run = (sql: string, declarations = ''): Files => kotlin(`s.execute(${sql})`, declarations);

describe('strings', () => {
  testTexts({
    templates: [
      run('"SELECT $A, ${A}b, $x, \\$1, \\u0041 $ FROM t"', 'const val A = "a"'),
      'SELECT a, ab, §, $1, A $ FROM t',
    ],
    'a raw string': [run(`"""SELECT '\\n', \${'$'}.a, "b" FROM $T"""`, 'val T = "t"'), `SELECT '\\n', $.a, "b" FROM t`],
    'two dollars': [run('$$"SELECT $a, ${b}, $$T, $${T}"', 'val T = "t"'), 'SELECT $a, ${b}, t, t'],
    trimIndent: [run('"""\n    SELECT a\n      FROM t\n  """.trimIndent() + ";"'), 'SELECT a\n  FROM t;'],
    trimMargin: [run('"""\r\n  |SELECT a\r\n  |FROM t\r\n  """.trimMargin()'), 'SELECT a\nFROM t'],
    'another margin': [run('"""#SELECT a\n  #FROM t""".trimMargin("#")'), 'SELECT a\nFROM t'],
    format: [run('"SELECT %s FROM t LIMIT %d".format("a", 3)'), 'SELECT a FROM t LIMIT 3'],
    joinToString: [
      run('"SELECT " + listOf("a", "b").joinToString(prefix = "(", postfix = ")") { "t.$it" } + " FROM t"'),
      'SELECT (t.a, t.b) FROM t',
    ],
    'placeholders for a list': [
      run('"DELETE FROM t WHERE a IN (${ids.joinToString(",") { "?" }})"'),
      'DELETE FROM t WHERE a IN (§)',
    ],
    buildString: [
      run('buildString {\n appendLine("SELECT a")\n append("FROM ", "t")\n if (!ids.isEmpty()) append(" LIMIT 1")\n}'),
      'SELECT a\nFROM t',
      'SELECT a\nFROM t LIMIT 1',
    ],
    'what an unknown extension appends': [run('buildString { append("SELECT a "); appendSource(x) }'), 'SELECT a §'],
    'a list that is filled': [
      kotlin(
        'val parts = mutableListOf<String>("a")\nparts += "b"\nparts.add("c")\ns.execute("SELECT ${parts.joinToString()} FROM t")',
      ),
      'SELECT a, b, c FROM t',
    ],
    'a trailing comma': [run('"SELECT a,".removeSuffix(",") + ", b,".dropLast(1)'), 'SELECT a, b'],
  });
});

describe('control flow', () => {
  testTexts({
    when: [
      kotlin('val t = when (n) { 1, 2 -> "a"\n 3 -> { "b" }\n else -> throw E() }\ns.execute("DELETE FROM $t")'),
      'DELETE FROM a',
      'DELETE FROM b',
    ],
    'a branch that fails': [
      kotlin('val t = if (b) "a" else error("no")\ns.execute("DELETE FROM $t")'),
      'DELETE FROM a',
    ],
    'code after `?: return` runs': [
      kotlin('var q = "DELETE FROM a"\nval y = x ?: return\nif (b) q += " WHERE 1"\ns.execute(q)'),
      'DELETE FROM a',
      'DELETE FROM a WHERE 1',
    ],
    'the sides of `?.let … ?:` exclude each other': [
      kotlin('var q = "DELETE FROM a"\nx?.let { q += " WHERE 1" } ?: run { q += " WHERE 2" }\ns.execute(q)'),
      'DELETE FROM a WHERE 1',
      'DELETE FROM a WHERE 2',
    ],
    'a block that is left early': [
      kotlin('var q = "DELETE FROM a"\nx.let { if (b) return@let\n q += " WHERE 1" }\ns.execute(q)'),
      'DELETE FROM a§',
      'DELETE FROM a§ WHERE 1§',
    ],
    forEach: [kotlin('listOf("a", "b").forEach { s.execute("DELETE FROM $it") }'), 'DELETE FROM a', 'DELETE FROM b'],
    'nested receivers': [
      kotlin(
        'with(s) { execute(StringBuilder("DELETE").apply { x?.run { append(" FROM") }; append(" a") }.toString()) }',
      ),
      'DELETE FROM a',
      'DELETE a',
    ],
    try: [run('try { "SELECT 1" } catch (e: E) { "SELECT 2" }'), 'SELECT 1', 'SELECT 2'],
  });
});

describe('declarations', () => {
  testTexts({
    'objects and companions on one line': [
      run(
        '"SELECT ${C.A}, ${D.B}, ${D.Companion.B} FROM t"',
        'object C { const val A = "a" }\nclass D { companion object { val B = "b" } }',
      ),
      'SELECT a, b, b FROM t',
    ],
    'getters and lazy properties': [
      run(
        '"SELECT ${C.a}, ${C.b}, $c FROM t"',
        'object C {\n val a get() = "a"\n val b by lazy { "b" }\n}\nval c: String get() = "c"',
      ),
      'SELECT a, b, c FROM t',
    ],
    'named arguments and defaults': [
      run(
        'Q.of(table = "t")',
        'object Q {\n fun of(column: String = "a", table: String) = "SELECT $column FROM $table"\n}',
      ),
      'SELECT a FROM t',
    ],
    'an extension function': [
      kotlin('s.clear("a")\ns.wipe("DELETE FROM b")', 'fun Statement.wipe(sql: String) = execute(sql)'),
      'DELETE FROM b',
    ],
    'overloads at the top level': [
      run('"DELETE FROM ${t()}, ${t("b")}"', 'fun t() = "a"\nfun t(name: String) = name'),
      'DELETE FROM a, b',
    ],
    'an initialiser that uses a parameter of the constructor': [
      run('"DELETE FROM ${Names("a").table}"', 'class Names(stem: String) { val table = "${stem}_log" }'),
      'DELETE FROM a_log',
    ],
    'an enum': [
      run('"DELETE FROM ${Kind.A.table}"', 'enum class Kind(val table: String) { A("a"), B("b") }'),
      'DELETE FROM a',
    ],
    'a property that a subclass overrides': [
      {
        'B.kt': 'class B(s: Statement) :\n  A(s) {\n override val table = "b"\n}',
        'A.kt':
          'import java.sql.*\nopen class A(val s: Statement) {\n open val table = "a"\n fun f() = s.execute("DELETE FROM $table")\n}',
      },
      'DELETE FROM §',
    ],
    'modifiers as names, and the syntax of Kotlin 2': [
      kotlin(
        'var open = 1\nwhen (x) { is String if b -> open = 2 }\ns.execute("SELECT ${C.A}")',
        '@Suppress("a")\nobject C {\n val flow: Flow<Int>\n  field = make()\n context(c: C)\n fun f() {}\n const val A = "a"\n}',
      ),
      'SELECT a',
    ],
  });
});

describe('other files', () => {
  const NAMES =
    'package shop.data\n\nconst val TABLE = "t"\nfun column() = "a"\nobject Columns { const val B = "b" }\n';
  testTexts({
    'imports find a name in any file of its package': [
      {
        'x/Names.kt': NAMES,
        ...run(
          '"SELECT ${column()}, $B FROM $T"',
          'import shop.data.TABLE as T\nimport shop.data.column\nimport shop.data.Columns.B',
        ),
      },
      'SELECT a, b FROM t',
    ],
    'the same package needs no import': [
      {
        'Names.kt': NAMES,
        'A.kt':
          'package shop.data\nfun f(s: java.sql.Statement) = s.execute("SELECT ${column()}, ${Columns.B} FROM $TABLE")',
      },
      'SELECT a, b FROM t',
    ],
    'Kotlin reads Java': [
      {
        'shop/Db.java': 'package shop; public class Db { public static final String T = "t"; }',
        ...run('"DELETE FROM ${Db.T}"', 'import shop.Db'),
      },
      'DELETE FROM t',
    ],
    'Java reads Kotlin': [
      {
        'Names.kt': `${NAMES}class Db {\n companion object {\n const val C = "c"\n fun d() = "d"\n }\n}`,
        'A.java': `import shop.data.*; class A { void f(java.sql.Statement s) {
          s.execute("SELECT " + NamesKt.column() + Columns.B + Db.C + Db.Companion.d() + " FROM " + NamesKt.TABLE); } }`,
      },
      'SELECT abcd FROM t',
    ],
  });

  test('an edit of the file with the constant is seen', async () => {
    const sources = new Sources({ 'Names.kt': 'const val T = "a"', ...run('"DELETE FROM $T"') });
    assert.deepEqual(textsOf(await sources.extract('A.kt')), ['DELETE FROM a']);
    sources.write('Names.kt', 'const val U = "a"');
    assert.deepEqual(textsOf(await sources.extract('A.kt')), ['DELETE FROM §']);
  });
});

describe('findings', () => {
  const schema = { 'schema.sql': 'CREATE TABLE lap (id INTEGER PRIMARY KEY, seconds REAL, price$usd REAL);' };
  const fixed = async (sql: string): Promise<string | undefined> => {
    const [finding] = await check({ ...schema, ...run(sql) });
    return /execute\(([^]*)\)\n/.exec(finding!.fixes[0]!.files['A.kt']!)?.[1];
  };

  test('a fix is escaped for its literal', async () => {
    assert.equal(await fixed('"SELECT priceusd FROM lap"'), '"SELECT \\"price\\$usd\\" FROM lap"');
    assert.equal(
      await fixed('"""\n  |SELECT priceusd\n  |FROM lap""".trimMargin()'),
      `"""\n  |SELECT "price\${'$'}usd"\n  |FROM lap""".trimMargin()`,
    );
  });

  test('JDBC: values and result columns', async () => {
    const code = `import java.sql.Connection
      fun f(c: Connection) = c.prepareStatement("SELECT seconds FROM lap WHERE id = ?").use { query ->
        query.setInt(2, 1)
        query.executeQuery().use { rows -> while (rows.next()) println(rows.getDouble("secs")) }
      }`;
    assert.deepEqual(await problems({ ...schema, 'A.kt': code }), [
      'A.kt binding-count 2',
      'A.kt unknown-result-column "secs"',
    ]);
  });

  test('a pasted number is harmless, and pasted text is not', async () => {
    const files = kotlin(`s.execute("DELETE FROM lap WHERE id = '$n'")\ns.execute("DELETE FROM lap WHERE id = '$x'")`);
    assert.deepEqual(
      (await check({ ...schema, ...files })).map(({ code, line }) => `${code} ${line}`),
      ['interpolated-value 5'],
    );
  });

  test('ignore comments, and SQL that a test expects to fail', async () => {
    const files = kotlin(
      '// rowcall-ignore: unknown-column\ns.execute("SELECT a FROM lap")\nassertFailsWith<E> { s.execute("SELECT b FROM lap") }\ns.execute("SELECT c FROM lap")',
    );
    assert.deepEqual(await problems({ ...schema, ...files }), ['A.kt unknown-column c']);
  });

  test('the code after a string that is left open is still read', async () => {
    const files = kotlin('s.execute("SELECT seconds FROM lap\ns.execute("SELECT c FROM lap")');
    assert.deepEqual(await problems({ ...schema, ...files }), ['A.kt unknown-column c']);
  });
});
