import type { UnreadSchema } from '../../snippet/unread-schema';
import { fold } from '../../sql/names';
import { HOLE } from '../../sql/tokens';
import { type CallTerm, keywordOf, type Module, placeOf } from '../flow/terms';
import { stringOf } from '../values/text';
import type { FileContext } from './file-context';

/** Where the calls make tables in ways that aren't read: `frame.to_sql("sale", con)`. */
export function tablesMadeFromData(fileContext: FileContext, calls: readonly CallTerm[]): UnreadSchema[] {
  const { libraries } = fileContext.module;
  return calls.flatMap((call) => {
    const source = fileContext.module.slice(Math.max(call.callee.start, call.callee.end - 40), call.callee.end);
    const maker = libraries.tableMakers.find(({ callee }) => callee.test(source));
    if (!maker) return [];
    const name =
      maker.nameAt === undefined ? undefined : (call.args[maker.nameAt] ?? keywordOf(call, 'name', 'table_name'));
    const table = name && fileContext.attempt(() => stringOf({ parts: fileContext.evaluator.parts(name) }));
    return { place: placeOf(call), table: fold(table ?? HOLE) };
  });
}

/** The file's first model of an ORM that has no reader. */
export function unreadModelsIn({ terms, libraries }: Module): UnreadSchema[] {
  const usesOrm = terms.imports.some(({ specifier }) =>
    libraries.unreadModels.some((pattern) => pattern.test(specifier)),
  );
  const model = usesOrm && terms.classes.find(({ node }) => node.bases.length > 0 || node.annotations?.length);
  return model ? [{ place: placeOf(model), table: HOLE }] : [];
}
