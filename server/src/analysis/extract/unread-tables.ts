import type { UnreadSchema } from '../../snippet/unread-schema';
import { fold } from '../../sql/names';
import { HOLE } from '../../sql/tokens';
import { keywordOf, placeOf } from '../flow/terms';
import { stringOf } from '../values/text';
import type { FileContext } from './file-context';

/** Where the file makes tables in ways that aren't read: `frame.to_sql("sale", con)`, or a model of an ORM without a reader. */
export function unreadTablesIn(fileContext: FileContext): UnreadSchema[] {
  const { terms, libraries } = fileContext.module;
  const frames = terms.calls.flatMap((call) => {
    const name = call.name === 'to_sql' ? (call.args[0] ?? keywordOf(call, 'name')) : undefined;
    const table = name && fileContext.attempt(() => stringOf({ parts: fileContext.evaluator.parts(name) }));
    return name ? { place: placeOf(call), table: fold(table ?? HOLE) } : [];
  });
  const usesOrm = terms.imports.some(({ specifier }) =>
    libraries.unreadModels.some((pattern) => pattern.test(specifier)),
  );
  const model = usesOrm
    ? (terms.classes.find(({ node }) => node.bases.length > 0 || node.annotations?.length) ??
      terms.calls.find(({ name }) => /^(?:connect|EntitySchema|tableSchema)$/.test(name)))
    : undefined;
  return model ? [...frames, { place: placeOf(model), table: HOLE }] : frames;
}
