import type { Middleware } from 'vscode-languageclient/node';

/** Keeps `$(name)` as it is written in the labels where VS Code would draw it as an icon. */
export function escapeIcons(text: string): string {
  return text.replace(/\$\([a-z0-9-]+(?:~[a-z]+)?\)/gi, '\\$&');
}

/** Does the same for the server's labels, which other editors show as they are. */
export const PLAIN_LABELS: Middleware = {
  async provideCompletionItem(document, position, context, token, next) {
    const result = await next(document, position, context, token);
    for (const item of Array.isArray(result) ? result : (result?.items ?? [])) {
      const label = typeof item.label === 'string' ? { label: item.label } : item.label;
      const escaped = escapeIcons(label.label);
      if (escaped === label.label) continue;
      item.insertText ??= label.label;
      item.filterText ??= label.label;
      item.label = { ...label, label: escaped };
    }
    return result;
  },

  async provideWorkspaceSymbols(query, token, next) {
    const symbols = await next(query, token);
    for (const symbol of symbols ?? []) symbol.name = escapeIcons(symbol.name);
    return symbols;
  },
};

/** A notification turns `[text](command:…)` into a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}
