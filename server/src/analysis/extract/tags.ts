import { nearestNames } from '../../sql/similar';
import { HOLE } from '../../sql/tokens';
import { baseOf, type CallTerm, receiverOf, sourceOf, type Term, termsAround } from '../flow/terms';
import { type BindingTag, isWithinModule } from '../ir/library-set';
import type { Evaluator } from '../values/evaluator';
import type { Opaque } from '../values/value';
import { startsWithStatement } from '../flow/looks-like-sql';

/** db0 pastes a value in braces into the text, as in sql`SELECT * FROM {${table}}`. */
export const PASTED_IN_BRACES = new RegExp(String.raw`\{${HOLE}\}`, 'g');

const RUNS_SQL = /^(?:run|all|get|exec|execute|query|prepare|\$queryRaw|\$executeRaw)$/;
const VERBS = ['select', 'insert', 'update', 'delete', 'create'];

/** Whether the tag's result is run as it is: db.run(sql`…`), sql`…`.execute(db) or await sql`…`. */
function isRun(tag: CallTerm): boolean {
  const { module, start } = tag;
  const isTag = (term: Term | undefined): boolean => !!term && baseOf(term) === tag;
  const runsTag = (call: CallTerm): boolean =>
    (isTag(call.args[0]) || isTag(receiverOf(call))) && RUNS_SQL.test(call.name);
  return termsAround(tag).calls.some(runsTag) || /\bawait\s+$/.test(module.slice(Math.max(0, start - 40), start));
}

/** The imports that a value, or its declared type, comes from. */
function importsBehind(value: Opaque | undefined): string[] {
  if (!value) return [];
  const own = value.term.kind === 'import' && value.name !== undefined ? [value.name] : [];
  return [...own, ...importsBehind(value.from), ...importsBehind(value.type)];
}

/** How the tag takes its values, if it is known to bind them. */
export function bindingOf(evaluator: Evaluator, tag: CallTerm): BindingTag | undefined {
  const callee = tag.node.form === 'tag' ? evaluator.asOpaque(tag.callee) : undefined;
  if (!callee) return undefined;
  const imports = importsBehind(callee);
  return tag.module.libraries.tags.find(
    ({ modules, ownNames }) =>
      !!ownNames?.includes(tag.name) || modules.some((module) => imports.some((each) => isWithinModule(each, module))),
  );
}

/** `SELEC name` is a statement with a slip, and `deleted IS NULL` is a condition. */
function startsWithMisspeltVerb(text: string): boolean {
  const word = /^\s*([a-z]{5,})\s[^]{0,2000}\b(?:(?<!distinct\s)from|into|set|table)\s/i.exec(text)?.[1]?.toLowerCase();
  return word !== undefined && nearestNames(word, VERBS).some((verb) => !word.startsWith(verb));
}

/**
 * How a tagged template is used. `driver-call`: the tag belongs to a connection. `whole`: it is meant as a statement.
 * `part`: it may go into another, as sql`count(*)` does in Drizzle, Kysely, Slonik and postgres.
 */
export function useOfTag(tag: CallTerm, text: string): 'driver-call' | 'whole' | 'part' {
  const owner = receiverOf(tag);
  // Prisma.sql only builds a fragment.
  const isOfConnection = owner !== undefined && !sourceOf(tag).startsWith('Prisma.');
  if (isOfConnection && startsWithStatement(text)) return 'driver-call';
  return isRun(tag) || startsWithMisspeltVerb(text) ? 'whole' : 'part';
}
