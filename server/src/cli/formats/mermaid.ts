import type { Diagram, Entity, Relationship } from '../../features/diagram';
import { plain } from '../../text/plain';

const KEY_MARKS = /^(?:pk|fk|uk)\b/i;

/** Mermaid has no escapes for these in a quoted name, and would read the others as markup. */
function quoted(text: string): string {
  return `"${plain(text).replace(/["%\\<>`&#]/g, '_') || '_'}"`;
}

/** An attribute's name and type can't be quoted. */
function word(text: string): string {
  const safe = text.replace(/\s*([()])\s*/g, '$1').replace(/[^\w()\u00c0-\u1fff\u3040-\ud7ff]+/g, '_');
  return /^[\d(]|^\)|^$/.test(safe) || KEY_MARKS.test(safe) ? `_${safe}` : safe;
}

function attributeOf({ name, type, primaryKey, foreignKey, unique }: Entity['columns'][number]): string {
  const keys = [primaryKey && 'PK', foreignKey && 'FK', unique && 'UK'].filter(Boolean).join(', ');
  const realName = word(name) === name ? '' : quoted(name);
  return [word(type || 'ANY'), word(name), keys, realName].filter(Boolean).join(' ');
}

/** An `erDiagram`, which GitHub, GitLab and others draw from a `mermaid` code block. */
export function formatMermaid({ entities, relationships }: Diagram): string {
  const names = new Map<string, string>();
  for (const { id } of entities) {
    let name = id;
    while ([...names.values()].includes(quoted(name))) name += '_';
    names.set(id, quoted(name));
  }
  const lineOf = ({ parent, child, columns, isOptional, isOneToOne }: Relationship): string =>
    `  ${names.get(parent)} ${isOptional ? '|o' : '||'}--${isOneToOne ? 'o|' : 'o{'} ${names.get(child)} : ${quoted(columns.join(', '))}`;
  const lines = entities.flatMap(({ id, columns }) => [
    `  ${names.get(id)} {`,
    ...columns.map((column) => `    ${attributeOf(column)}`),
    '  }',
  ]);
  return `${['erDiagram', ...lines, ...relationships.map(lineOf)].join('\n')}\n`;
}
