import type { ResolvedSnippet } from '../check/snippet';
import { nameKey } from '../sql/names';
import { draftAt } from './completion/draft';
import { describedFunctions, type FunctionInfo } from './shared/functions';
import { valueColumns } from './shared/values';

export interface SignatureHelp extends FunctionInfo {
  readonly active: number;
}

/** The function whose arguments are being typed, or the columns of the row that is. */
export function signatureHelpAt(resolved: ResolvedSnippet, offset: number): SignatureHelp | undefined {
  const draft = draftAt(resolved, offset);
  if (!draft) return undefined;
  const { statement } = draft.view;
  let [depth, commas] = [0, 0];
  for (let index = draft.index - 1; index > 0; index--) {
    const key = statement.key(index);
    if (key === ')') depth++;
    else if (key === ',' && depth === 0) commas++;
    if (key !== '(' || --depth >= 0) continue;
    const [name, opener] = [statement.tokens[index - 1], statement.tokens[index]];
    const isTable = statement.outline.relations.some((relation) => relation.name === name && !relation.isFunction);
    const info =
      name?.kind === 'word' && !isTable && statement.dialect === 'sqlite'
        ? describedFunctions().get(nameKey(name))
        : undefined;
    if (info)
      return {
        ...info,
        active: info.parameters.at(-1) === '…' ? Math.min(commas, info.parameters.length - 1) : commas,
      };
    const { insert } = statement;
    const columns = insert?.values?.rows.some(({ start }) => start === opener?.start) ? valueColumns(draft.view) : [];
    if (insert && columns.length > 0)
      return {
        name: insert.table.text,
        parameters: columns.map(({ column }) => column.name),
        summary: '',
        active: commas,
      };
    [depth, commas] = [0, 0];
  }
  return undefined;
}
