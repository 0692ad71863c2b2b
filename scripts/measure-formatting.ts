// usage: tsx scripts/measure-formatting.ts CORPUS.jsonl [names of scripts not to run…]
// Formats each statement twice, and runs each script in SQLite as it was and as it is formatted.
// A line of the corpus is {"name": "…", "statements": [{"sql": "…"}]}.
import { readFileSync } from 'node:fs';
import { formatSnippet } from '../server/src/features/formatting/snippet';
import { scriptSnippet } from '../server/src/snippet/script';
import { applyEdits } from '../server/src/text/edits';

const MOST_ROWS = 5000;
const SHOWS_DDL = /\bsqlite_(?:temp_)?(?:master|schema)\b/i;

function format(sql: string): { text: string; isSkipped: boolean } {
  const style = { indent: '  ', margin: '', lineEnd: '\n' };
  const { edits, skipped } = formatSnippet(scriptSnippet('corpus.sql', sql), 'sqlite', style);
  return { text: applyEdits(sql, edits), isSkipped: skipped.length > 0 };
}

async function main(corpus: string, ...notRun: string[]): Promise<void> {
  // SQLite reads this clock, and both runs of `SELECT CURRENT_TIME` must agree.
  Date.now = () => 1_700_000_000_000;
  const { oo1, capi } = await (await import('@sqlite.org/sqlite-wasm')).default();

  /** Each statement's column names and rows, or its error. */
  const outcomesOf = (statements: string[]): string[] => {
    const db = new oo1.DB(':memory:');
    let seed = 1;
    const random = (): number => (seed = (seed * 48271) % 0x7fffffff);
    db.createFunction('random', () => random(), { arity: 0, innocuous: true });
    db.createFunction('randomblob', (_, size) => Uint8Array.from({ length: Math.max(1, Number(size)) }, random), {
      arity: 1,
      innocuous: true,
    });
    for (const option of [capi.SQLITE_DBCONFIG_DQS_DML, capi.SQLITE_DBCONFIG_DQS_DDL])
      capi.sqlite3_db_config(db, option, 1, 0);
    const outcomes = statements.map((sql) => {
      let [statement, work] = [undefined as ReturnType<typeof db.prepare> | undefined, 0];
      capi.sqlite3_progress_handler(db, 100_000, () => Number(++work > 50), 0);
      try {
        statement = db.prepare(sql);
        const names = statement.columnCount > 0 ? statement.getColumnNames() : [];
        // SQLite numbers columns of the same name, from the fifth on at random: `a:1787416732`.
        const rows: unknown[] = [names.map((name) => name.replace(/:\d{3,}$/, ':'))];
        while (rows.length <= MOST_ROWS && statement.step()) rows.push(statement.get([]));
        return JSON.stringify(rows, (_, value) => (typeof value === 'bigint' ? String(value) : value));
      } catch (error) {
        return String(error);
      } finally {
        statement?.finalize();
      }
    });
    db.close();
    return outcomes;
  };

  const counts = {
    statements: 0,
    changed: 0,
    skipped: 0,
    changedAgain: 0,
    run: 0,
    respacedDdl: 0,
    random: 0,
    different: 0,
  };
  const withoutSpace = (outcome = ''): string => outcome.replace(/\s|\\[nt]/g, '');
  for (const line of readFileSync(corpus, 'utf8').trim().split('\n')) {
    const { name, statements } = JSON.parse(line) as { name: string; statements: { sql: string }[] };
    const written = statements.map(({ sql }) => sql);
    const formatted = written.map((sql) => {
      const { text, isSkipped } = format(sql);
      counts.statements++;
      counts.changed += Number(text !== sql);
      counts.skipped += Number(isSkipped);
      counts.changedAgain += Number(format(text).text !== text);
      return text;
    });
    if (notRun.includes(name)) continue;
    const [before, after] = [outcomesOf(written), outcomesOf(formatted)];
    for (const [index, sql] of written.entries()) {
      counts.run++;
      if (before[index] === after[index]) continue;
      const isRespaced = SHOWS_DDL.test(sql) && withoutSpace(before[index]) === withoutSpace(after[index]);
      const kind = isRespaced ? 'respacedDdl' : outcomesOf(written)[index] === before[index] ? 'different' : 'random';
      counts[kind]++;
      if (!isRespaced) console.log(kind, name, [sql, before[index]?.slice(0, 200), after[index]?.slice(0, 200)]);
    }
  }
  console.log(counts);
  process.exitCode = counts.changedAgain + counts.different > 0 ? 1 : 0;
}

const [corpus, ...notRun] = process.argv.slice(2);
if (corpus) void main(corpus, ...notRun);
else throw new Error('Name the corpus file.');
