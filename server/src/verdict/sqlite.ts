import { type Failure, limitBehind } from '../engine/database';
import { stageDefinition, stageQuery } from '../schema/staging';
import { fold, isNameOrString, nameKey } from '../sql/names';
import { shapeOf } from '../sql/shape';
import { hasHole, HOLE } from '../sql/tokens';
import { applyEdits, offsetBefore } from '../text/edits';
import { spanning } from '../text/span';
import { hearAddedSyntax, isAddedTable } from './additions';
import { hearAmbiguous, hearInsertColumns, hearMissingColumn, hearUnlistedColumn } from './column-refusals';
import { excuseForDdl } from './excuses';
import { AT_RUN_TIME, Hearing } from './hearing';
import { hearOther } from './other-refusals';
import { rewriteLimit } from './rewrites';
import { hearMissingTable } from './table-refusals';
import { ACCEPTED, dependsOnConnection, type Subject, type Verdict } from './verdict';

const SYNTAX = /^(?:near .*: syntax error|unrecognized token: .*|incomplete input)$/s;
const NO_TABLE = /^no such (?:table|view): (.*)$/s;
const NO_COLUMN = /^no such column: (?:"(.*)"( - should this be .*)?|(.*))$/s;
const UNLISTED_COLUMN = /^(?:unknown column "(.*)" in foreign key|cannot join using column (.*) - )/s;
const AMBIGUOUS = /^ambiguous column name: (.*)$/s;
const WRONG_ARITY = /^wrong number of arguments to function (.*)\(\)$/s;
const MOST_COMPILES = 200;

function noteFunction(hearing: Hearing, name: string): void {
  const { tokens } = hearing.statement;
  tokens.forEach((token, index) => {
    const isCall = isNameOrString(token) && tokens[index + 1]?.key === '(' && nameKey(token) === fold(name);
    if (!isCall || hasHole(token) || hearing.refusals.some((refusal) => refusal.token === token)) return;
    hearing.refusals.push({ kind: 'function', message: `no such function: ${name}`, span: spanning(token), token });
  });
}

function hearSyntax(hearing: Hearing, message: string, reported: number): boolean {
  const { statement, filler } = hearing;
  const added = hearAddedSyntax(hearing, reported);
  if (added !== undefined) return added;
  const limit = hearing.repairs.some(({ start }) => start === statement.text.length)
    ? undefined
    : rewriteLimit(statement, statement.indexAt(reported));
  if (limit) return hearing.repairs.push(...limit) > 0;
  if (filler?.tryAnother(reported)) return true;
  const offset = filler ? filler.certainError() : reported;
  if (offset === undefined) return hearing.skip(AT_RUN_TIME);
  const token = statement.tokens[statement.indexAt(offset)];
  if (token && hearing.isRepaired(token)) return false;
  const span = spanning(token ?? statement.tokens.at(-1) ?? { start: 0, end: 0 });
  hearing.refusals.push({ kind: 'syntax', message, span, token });
  return false;
}

function hear(hearing: Hearing, failure: Failure, offset: number): boolean {
  const { message } = failure;
  const limit = limitBehind(failure);
  hearing.overLimit = limit !== undefined;
  if (hearing.overLimit) hearing.subject.engine.tooCostly.add(hearing.statement.text);
  const excuse = limit ?? excuseForDdl(hearing.subject, message);
  if (excuse !== undefined) return hearing.skip(excuse);
  if (SYNTAX.test(message)) return hearSyntax(hearing, message, offset < 0 ? hearing.statement.text.length : offset);
  let match;
  if ((match = NO_TABLE.exec(message))) {
    const name = match[1] ?? '';
    if (isAddedTable(hearing, name)) return hearing.skip(`\`${name}\` is a table that its driver adds to SQLite`);
    return hearMissingTable(hearing, message, name);
  }
  if ((match = NO_COLUMN.exec(message)))
    return hearMissingColumn(hearing, message, match[1] ?? match[3] ?? '', offset, !!match[2]);
  if (message.includes(' has no column named ')) return hearInsertColumns(hearing, message);
  if ((match = UNLISTED_COLUMN.exec(message))) return hearUnlistedColumn(hearing, message, match[1] ?? match[2] ?? '');
  if ((match = AMBIGUOUS.exec(message))) return hearAmbiguous(hearing, message, match[1] ?? '', offset);
  const token = offset < 0 ? undefined : hearing.statement.tokens[hearing.statement.indexAt(offset)];
  if ((match = WRONG_ARITY.exec(message)) && token && hearing.subject.mayRegister(match[1] ?? '')) {
    return hearing.repair(token, token.text + HOLE);
  }
  if (
    message.startsWith('unknown database') &&
    !hearing.subject.reading.catalog.lacksDatabase(token ? nameKey(token) : '')
  ) {
    return hearing.skip('it uses an attached database');
  }
  return hearOther(hearing, message, token);
}

function conclude(hearing: Hearing): Verdict {
  let accepted = false;
  for (let count = 0; count < MOST_COMPILES; count++) {
    const fillings = hearing.filler?.edits.filter((filling) => !hearing.isRepaired(filling)) ?? [];
    const edits = fillings.length > 0 ? [...hearing.repairs, ...fillings] : hearing.repairs;
    const text = edits.length > 0 ? applyEdits(hearing.statement.text, edits) : hearing.statement.text;
    const { failure, unknownFunctions } = hearing.stage.sandbox.compile(text, {
      doubleQuotedStrings: hearing.doubleQuotedStrings,
    });
    for (const name of unknownFunctions) noteFunction(hearing, name);
    accepted = !failure && hearing.refusals.every(dependsOnConnection);
    if (!failure || !hear(hearing, failure, failure.offset < 0 ? -1 : offsetBefore(edits, failure.offset))) break;
  }
  const { refusals, overLimit } = hearing;
  const [unknown] = hearing.stage.open;
  if (unknown !== undefined && refusals.length === 0) {
    hearing.skipped ??= unknown.includes(HOLE)
      ? 'its table is named at run time'
      : `the columns of \`${unknown}\` are not known`;
  }
  return { refusals, skipped: hearing.skipped, overLimit, accepted: accepted && unknown === undefined };
}

/** Has SQLite compile the statement against an empty copy of the tables that it uses. */
export function judgeSqlite(subject: Subject): Verdict {
  const { engine, statement, reading, snippet, trigger } = subject;
  const { ddl, tokens, hasHoles } = statement;
  const first = hasHoles ? tokens[0] : undefined;
  if (first && hasHole(first)) return { refusals: [], skipped: 'its start is known only at run time', accepted: false };
  const stage = ddl
    ? stageDefinition(engine, statement, ddl, reading, snippet)
    : stageQuery(engine, statement, reading);
  if (stage.limit !== undefined) return { refusals: [], skipped: stage.limit, overLimit: true, accepted: false };
  // A dump repeats one statement with other values.
  const shape = ddl || hasHoles || trigger || stage.open.size > 0 ? undefined : shapeOf(statement);
  if (shape !== undefined && stage.sandbox.accepts(shape)) return ACCEPTED;
  const verdict = conclude(new Hearing(subject, stage));
  if (shape !== undefined && verdict.accepted && verdict.refusals.length === 0 && verdict.skipped === undefined)
    stage.sandbox.noteAccepted(shape);
  return verdict;
}
