import { type MarkupContent, MarkupKind } from 'vscode-languageserver/node';
import type { Hover } from '../features/hover';
import { plain } from '../text/plain';

/** More backticks in a row than the text has anywhere, so that nothing in it can end the code. */
function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function inlineCode(text: string): string {
  const fence = fenceFor(text, 1);
  return fence.length === 1 ? `\`${text}\`` : `${fence} ${text} ${fence}`;
}

/** Text from the workspace goes only into code, where Markdown, links and HTML mean nothing. */
export function hoverMarkup({ lead, sql, notes }: Hover, kind: MarkupKind): MarkupContent {
  const isMarkdown = kind === MarkupKind.Markdown;
  const code = sql.split('\n').map(plain).join('\n');
  const fence = fenceFor(code, 3);
  const sentences = notes.map(({ text, name }) => {
    const own = isMarkdown ? text.replace(/[*_]/g, '\\$&') : text;
    return name === undefined ? own : `${own} ${isMarkdown ? inlineCode(plain(name)) : plain(name)}`;
  });
  return {
    kind,
    value: [
      ...(lead === undefined ? [] : [lead]),
      isMarkdown ? `${fence}sql\n${code}\n${fence}` : code,
      ...sentences,
    ].join('\n\n'),
  };
}

/** Why a statement was not checked. The reason may quote names from the workspace, so nothing in it is markup. */
export function skipMarkup(
  reason: string,
  cause: { label: string; uri: string } | undefined,
  kind: MarkupKind,
): string {
  if (kind !== MarkupKind.Markdown)
    return `Not checked in full: ${plain(reason)}.${cause ? ` See ${plain(cause.label)}.` : ''}`;
  const literal = (text: string): string => plain(text).replace(/[\\`*_[\]<>&~:@]/g, '\\$&');
  const text = reason
    .split('`')
    .map((part, index) => (index % 2 === 1 && part ? inlineCode(plain(part)) : literal(part)))
    .join('');
  return `Not checked in full: ${text}.${cause ? ` See [${literal(cause.label)}](<${cause.uri}>).` : ''}`;
}
