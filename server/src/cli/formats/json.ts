import type { Outcome } from './results';

export function formatJson({ results, skipped, bundles, unread, summary }: Outcome, verbose: boolean): string {
  return `${JSON.stringify({ diagnostics: results.map(({ result }) => result), ...(verbose && { skipped, bundles, unread }), summary })}\n`;
}
