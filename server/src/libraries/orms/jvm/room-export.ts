import { findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';
import { basename, dirname } from 'node:path';
import type { Library } from '../../../analysis/extract/library';
import type { Module } from '../../../analysis/flow/terms';
import type { Snippet } from '../../../snippet/snippet';
import { frameworkTables, modelSnippet, type ModelStatement } from '../ddl';

const itemsAt = (node: Node | undefined, ...path: string[]): Node[] =>
  (node && findNodeAtLocation(node, path)?.children) ?? [];

/** The DDL of an entity or a view, and of its indexes. It is written with `${TABLE_NAME}` in place of the name. */
function ddlOfItem(file: string, item: Node): ModelStatement[] {
  const name = findNodeAtLocation(item, ['tableName']) ?? findNodeAtLocation(item, ['viewName']);
  if (name?.type !== 'string') return [];
  const place = { file, start: name.offset + 1, end: name.offset + name.length - 1 };
  return [item, ...itemsAt(item, 'indices')].flatMap((each) => {
    const sql = findNodeAtLocation(each, ['createSql']);
    if (sql?.type !== 'string') return [];
    return [
      frameworkTables(
        place,
        String(sql.value).replace(/\$\{(?:TABLE|VIEW)_NAME\}/g, () => String(name.value)),
      ),
    ];
  });
}

/** Each file is the whole schema at one version, so the highest version is what queries are checked against. */
function snippetsIn({ path, text }: Module): Snippet[] {
  const root = parseTree(text);
  const items = [...itemsAt(root, 'database', 'entities'), ...itemsAt(root, 'database', 'views')];
  const statements = items.flatMap((item) => ddlOfItem(path, item));
  const whole = { file: path, start: 0, end: text.length };
  const migration = { folder: dirname(path), id: basename(path, '.json'), up: [whole], down: [], isBaseline: true };
  return statements.length > 0 ? [modelSnippet(whole, statements, { migration })] : [];
}

export const ROOM_EXPORT: Library = {
  languages: ['room-schema'],
  mentions: [/"createSql"/],
  reader: {
    appliesTo: () => true,
    create: ({ module }) => ({
      remainingSnippets: () => snippetsIn(module),
    }),
  },
};
