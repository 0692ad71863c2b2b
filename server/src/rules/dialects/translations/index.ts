import type { Engine } from '../../../engine/engine';
import { Statement } from '../../../sql/statement';
import { applyEdits, composeEdits, type Edit } from '../../../text/edits';
import { syntaxErrorAfter } from '../../compile/syntax-probe';
import { EXPRESSION_TRANSLATIONS, isNationalPrefix, nationalString } from './expressions';
import { phrase } from './phrases';
import type { Translation } from './translation';
import { QUERY_TRANSLATIONS } from './queries';
import { tableTranslations } from './tables';
import { WRITE_TRANSLATIONS } from './writes';

const RECOGNISERS = [...WRITE_TRANSLATIONS, ...EXPRESSION_TRANSLATIONS, phrase, ...QUERY_TRANSLATIONS];
/** Each step reads the statement again. This bounds the characters that all of them read. */
const MOST_READ = 4_000_000;

/** The construct that makes SQLite give up at the token. It may have read a part of it as something else. */
export function translationAt(statement: Statement, index: number): Translation | undefined {
  const isBlamed = ({ span }: Translation): boolean =>
    statement.indexAt(span.start) <= index && index < statement.indexAt(span.end);
  return RECOGNISERS.reduce(
    (found, recognise) => found ?? recognise(statement, index),
    tableTranslations(statement).find(isBlamed),
  );
}

function nextTranslation(engine: Engine, statement: Statement): Translation | undefined {
  const [inTable] = tableTranslations(statement);
  if (inTable) return inTable;
  const offset = syntaxErrorAfter(engine, statement, []);
  if (offset !== Infinity) return translationAt(statement, statement.indexAt(offset));
  return nationalString(statement, statement.tokens.findIndex(isNationalPrefix));
}

/** Translates one construct after another until SQLite parses the statement. Undefined when one has no translation. */
export function translateStatement(
  engine: Engine,
  original: Statement,
  first: Translation,
): { edits: Edit[]; translations: Translation[] } | undefined {
  const translations: Translation[] = [];
  let edits: Edit[] = [];
  let translation: Translation | undefined = tableTranslations(original)[0] ?? first;
  while (translation) {
    if (!translation.edits || (translations.push(translation) - 1) * original.text.length > MOST_READ) return undefined;
    edits = composeEdits(original.text, edits, translation.edits);
    translation = nextTranslation(engine, new Statement(applyEdits(original.text, edits)));
  }
  return { edits, translations };
}
