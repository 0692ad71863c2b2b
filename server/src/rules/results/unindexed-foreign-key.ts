import type { Table } from '../../schema/model/table';
import { alwaysQuote, nameKey, quoteName, unquote } from '../../sql/names';
import { Statement } from '../../sql/statement';
import type { Constraint } from '../../sql/table-body';
import { insertAt } from '../../text/edits';
import { RecentResults } from '../../text/recent-results';
import { spanning } from '../../text/span';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code, listOf } from '../shared/wording';
import { areForeignKeysOn, deleteActionOf, keysPointingTo } from './foreign-keys';

const SCHEMA = `CREATE TABLE driver (id INTEGER PRIMARY KEY);
CREATE TABLE lap (driver INTEGER REFERENCES driver ON DELETE CASCADE);`;

/** Proving the fix for one key asks again about all the others. */
const plannedScans = new RecentResults<boolean>(200_000);

/** Asks SQLite's planner how it finds a parent's rows in the child, given every index that the project creates on it. */
function scansChild(context: StatementContext, child: Table, key: Constraint): boolean {
  const sandbox = context.engine.trials;
  const elsewhere = context.projectFacts.usageOf(child.key).indexes.map((sql) => new Statement(sql));
  if (child.open || elsewhere.some(({ hasHoles }) => hasHoles)) return false;
  const added = elsewhere.flatMap(({ ddl, text }) => (ddl ? { name: unquote(ddl.name), sql: text } : []));
  const script = { ...child.script, indexesAndTriggers: [...child.script.indexesAndTriggers, ...added] };
  const condition = key.columns.map((name) => `${alwaysQuote(unquote(name))} = ?`).join(' AND ');
  const query = `EXPLAIN QUERY PLAN SELECT 1 FROM ${alwaysQuote(child.name)} WHERE ${condition}`;
  return plannedScans.get([query, child.signature, ...added.map(({ sql }) => sql)].join('\0'), () => {
    if (sandbox.hold(child.key, child.temporary, script)) return false;
    let scans = false;
    sandbox.run(query, ([, , , step = '']) => (scans ||= step.startsWith('SCAN')));
    sandbox.hold(child.key, child.temporary, undefined);
    return scans;
  });
}

function indexFor(child: Table, { columns }: Constraint, statement: Statement): string {
  const names = columns.map(unquote);
  const name = quoteName([child.name, ...names].join('_'));
  return `${statement.keywords('CREATE INDEX IF NOT EXISTS')} ${name} ${statement.keywords('ON')} ${quoteName(child.name)} (${names.map((each) => quoteName(each)).join(', ')})`;
}

function describe(parent: string, child: Table, { columns }: Constraint): string {
  const names = listOf(columns.map((name) => code(unquote(name))));
  return `Deleting a row of ${code(parent)} reads all of ${code(child.name)}, because no index there starts with ${names}.`;
}

function inspectDefinition(context: StatementContext, name: string, keys: readonly Constraint[]): Finding[] {
  const { statement, finalCatalog, snippet } = context;
  const [child] = keys.length > 0 ? finalCatalog().lookup(name) : [];
  if (!child) return [];
  const isStillThere = (key: Constraint): boolean => key.columns.every((column) => child.column(unquote(column)));
  // A table that is made under a passing name, to take another's place, gets its indexes under the final one.
  if (context.projectFacts.changesTo(name).some(({ ddl }) => ddl?.alteration?.action === 'rename-table')) return [];
  const { catalog } = context.chosenSchema;
  return keys.flatMap((key) => {
    const parent = key.parent?.table;
    // Upgrade code describes a table as it once was. The index belongs with its present definition.
    if (parent && catalog.lookup(nameKey(parent)).some((table) => catalog.certainty(table) === 'former')) return [];
    const isDeletedFrom =
      parent && (deleteActionOf(key) !== undefined || context.projectFacts.usageOf(nameKey(parent)).isDeletedFrom);
    if (!isDeletedFrom || !isStillThere(key) || !scansChild(context, child, key)) return [];
    const takesScript =
      snippet.evidence === 'script' || (!!snippet.call?.driver && !snippet.call.single && !snippet.call.runsByLine);
    const edits = [
      insertAt(
        statement.text.length,
        `;${snippet.evidence === 'script' ? '\n' : ' '}${indexFor(child, key, statement)}`,
      ),
    ];
    const fixes = (): Fix[] =>
      takesScript ? [{ title: 'Create the index', safe: false, edits, addsStatement: true }] : [];
    const keyword = key.tokens.find((token) => token.key === 'REFERENCES') ?? parent;
    return { span: spanning(keyword, parent), message: describe(unquote(parent), child, key), fixes };
  });
}

/** A table that only a database file defines has no text to mark, so the DELETE is marked. */
function inspectDelete(context: StatementContext): Finding[] | undefined {
  const { statement, chosenSchema } = context;
  const name = statement.outline.relations.find(({ role }) => role === 'target')?.name;
  const parent = name && chosenSchema.table(nameKey(name));
  if (!name || parent?.source.kind !== 'database' || !areForeignKeysOn(context)) return undefined;
  return keysPointingTo(parent, chosenSchema.catalog)
    .filter(({ child }) => chosenSchema.catalog.lookup(child.key).every(({ source }) => source.kind === 'database'))
    .filter(({ child, key }) => scansChild(context, child, key))
    .slice(0, 1)
    .map(({ child, key }) => ({
      span: spanning(name),
      message: `${describe(parent.name, child, key)} Create one.`,
      related: { table: child },
      once: true,
    }));
}

export const unindexedForeignKey: Rule = {
  code: 'unindexed-foreign-key',
  severity: 'hint',
  docs: {
    summary: 'Deleting a parent row scans the child table, because the foreign key has no index.',
    details:
      "SQLite makes no index for a foreign key. The rule asks SQLite's planner, with every index that the project creates. " +
      'It is silent in upgrade code, while foreign keys are off, and when the key has no `ON DELETE` action and nothing deletes from the parent.',
    fixes: ['Create the index, where several statements can stand'],
    wrong: { 'schema.sql': SCHEMA },
    right: { 'schema.sql': `${SCHEMA}\nCREATE INDEX lap_driver ON lap (driver);` },
  },
  inspect(context) {
    const { statement, verdict, projectFacts } = context;
    if (!verdict.accepted || !projectFacts.isComplete) return undefined;
    if (statement.verb === 'DELETE') return inspectDelete(context);
    const keys = statement.tableBody?.constraints.filter(({ parent }) => parent);
    if (!statement.ddl || !keys?.length || areForeignKeysOn(context) === false) return undefined;
    return inspectDefinition(context, nameKey(statement.ddl.name), keys);
  },
};
