import { addedByDriver } from '../doubts/statement/driver-syntax';
import { overLimit } from '../doubts/statement/limit';
import { RUN_TIME_START, RUN_TIME_SYNTAX } from '../doubts/statement/run-time-sql';
import { unknownColumnsOf } from '../doubts/statement/unknown-columns';
import { type Failure, limitBehind } from '../engine/database';
import { prepareForDefinition, prepareForQuery } from '../schema/model/sandbox-setup';
import { fold, isNameOrString, nameKey } from '../sql/names';
import { shapeOf } from '../sql/shape';
import { hasHole, HOLE } from '../sql/tokens';
import { applyEdits, offsetBefore } from '../text/edits';
import { spanning } from '../text/span';
import { hearAddedSyntax, isAddedTable } from './additions';
import { doubtOnChange } from './applied-changes';
import {
  handleAmbiguousColumn,
  handleInsertColumns,
  handleMissingColumn,
  handleUnlistedColumn,
} from './column-refusals';
import { CompileSession } from './compile-session';
import { handleMissingIndex, handleOtherFailure } from './other-refusals';
import { rewriteLimit } from './rewrites';
import { handleMissingTable } from './table-refusals';
import { ACCEPTED, type CompileInput, dependsOnConnection, type Verdict } from './verdict';

const SYNTAX = /^(?:near .*: syntax error|unrecognized token: .*|incomplete input)$/s;
const NO_TABLE = /^no such (?:table|view): (.*)$/s;
const NO_COLUMN = /^no such column: (?:"(.*)"( - should this be .*)?|(.*))$/s;
const UNLISTED_COLUMN = /^(?:unknown column "(.*)" in foreign key|cannot join using column (.*) - )/s;
const AMBIGUOUS = /^ambiguous column name: (.*)$/s;
const WRONG_ARITY = /^wrong number of arguments to function (.*)\(\)$/s;
const MOST_COMPILES = 200;

function noteFunction(session: CompileSession, name: string): void {
  const { tokens } = session.statement;
  tokens.forEach((token, index) => {
    const isCall = isNameOrString(token) && tokens[index + 1]?.key === '(' && nameKey(token) === fold(name);
    if (!isCall || hasHole(token) || session.refusals.some((refusal) => refusal.token === token)) return;
    session.refusals.push({ kind: 'function', message: `no such function: ${name}`, span: spanning(token), token });
  });
}

function handleSyntaxError(session: CompileSession, message: string, reported: number): boolean {
  const { statement, filler } = session;
  const added = hearAddedSyntax(session, reported);
  if (added !== undefined) return added;
  const limit = session.repairs.some(({ start }) => start === statement.text.length)
    ? undefined
    : rewriteLimit(statement, statement.indexAt(reported));
  if (limit) return session.repairs.push(...limit) > 0;
  if (filler?.tryAnother(reported)) return true;
  const offset = filler ? filler.certainError() : reported;
  if (offset === undefined) return session.skip(RUN_TIME_SYNTAX);
  const token = statement.tokens[statement.indexAt(offset)];
  if (token && session.isRepaired(token)) return false;
  const span = spanning(token ?? statement.tokens.at(-1) ?? { start: 0, end: 0 });
  session.refusals.push({ kind: 'syntax', message, span, token });
  return false;
}

function handleFailure(session: CompileSession, failure: Failure, offset: number): boolean {
  const { message } = failure;
  const limit = limitBehind(failure);
  if (limit !== undefined) {
    session.compileInput.engine.tooCostly.add(session.statement.text);
    session.skipped = overLimit(limit);
    return false;
  }
  const applied = doubtOnChange(session.compileInput, message);
  if (applied) return session.skip(applied);
  if (SYNTAX.test(message))
    return handleSyntaxError(session, message, offset < 0 ? session.statement.text.length : offset);
  let match;
  if ((match = NO_TABLE.exec(message))) {
    const name = match[1] ?? '';
    if (isAddedTable(session, name)) return session.skip(addedByDriver(`\`${name}\` is a table`));
    return handleMissingTable(session, message, name);
  }
  if ((match = NO_COLUMN.exec(message)))
    return handleMissingColumn(session, message, match[1] ?? match[3] ?? '', offset, !!match[2]);
  if (!session.statement.ddl && message.startsWith('no such index: ')) return handleMissingIndex(session, message);
  if (message.includes(' has no column named ')) return handleInsertColumns(session, message);
  if ((match = UNLISTED_COLUMN.exec(message)))
    return handleUnlistedColumn(session, message, match[1] ?? match[2] ?? '');
  if ((match = AMBIGUOUS.exec(message))) return handleAmbiguousColumn(session, message, match[1] ?? '', offset);
  const token = offset < 0 ? undefined : session.statement.tokens[session.statement.indexAt(offset)];
  if ((match = WRONG_ARITY.exec(message)) && token && session.compileInput.mayRegister(match[1] ?? '')) {
    return session.repair(token, token.text + HOLE);
  }
  const attached =
    message.startsWith('unknown database') && session.compileInput.chosenSchema.catalog.doubtOnDatabases();
  if (attached) return session.skip(attached);
  return handleOtherFailure(session, message, token);
}

function compileUntilDone(session: CompileSession): Verdict {
  let accepted = false;
  for (let count = 0; count < MOST_COMPILES; count++) {
    const fillings = session.filler?.edits.filter((filling) => !session.isRepaired(filling)) ?? [];
    const edits = fillings.length > 0 ? [...session.repairs, ...fillings] : session.repairs;
    const text = edits.length > 0 ? applyEdits(session.statement.text, edits) : session.statement.text;
    const { failure, unknownFunctions } = session.prepared.sandbox.compile(text, {
      doubleQuotedStrings: session.doubleQuotedStrings,
    });
    for (const name of unknownFunctions) noteFunction(session, name);
    accepted = !failure && session.refusals.every(dependsOnConnection);
    if (!failure || !handleFailure(session, failure, failure.offset < 0 ? -1 : offsetBefore(edits, failure.offset)))
      break;
  }
  const { refusals } = session;
  const [unknown] = session.prepared.open;
  if (unknown !== undefined && refusals.length === 0)
    session.skip(unknownColumnsOf(unknown, session.compileInput.chosenSchema));
  return { refusals, skipped: session.skipped, accepted: accepted && unknown === undefined };
}

/** Has SQLite compile the statement against an empty copy of the tables that it uses. */
export function judgeSqlite(compileInput: CompileInput): Verdict {
  const { engine, statement, chosenSchema, snippet, trigger } = compileInput;
  const { ddl, tokens, hasHoles } = statement;
  const first = hasHoles ? tokens[0] : undefined;
  if (first && hasHole(first)) return { refusals: [], skipped: RUN_TIME_START, accepted: false };
  const prepared = ddl
    ? prepareForDefinition(engine, statement, ddl, chosenSchema, snippet)
    : prepareForQuery(engine, statement, chosenSchema);
  if (prepared.limit !== undefined) return { refusals: [], skipped: overLimit(prepared.limit), accepted: false };
  // A dump repeats one statement with other values.
  const shape = ddl || hasHoles || trigger || prepared.open.size > 0 ? undefined : shapeOf(statement);
  if (shape !== undefined && prepared.sandbox.accepts(shape)) return ACCEPTED;
  const verdict = compileUntilDone(new CompileSession(compileInput, prepared));
  if (shape !== undefined && verdict.accepted && verdict.refusals.length === 0 && verdict.skipped === undefined)
    prepared.sandbox.noteAccepted(shape);
  return verdict;
}
