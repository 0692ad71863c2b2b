import { codeTypeOf } from '../languages/index';
import { RULES } from './index';
import type { Example, Rule } from './shared/rule';

function fenceLanguageOf(path: string): string {
  const extension = path.slice(path.lastIndexOf('.') + 1);
  return extension === 'json' ? extension : (codeTypeOf(path)?.editorIds[0] ?? 'sql');
}

function exampleOf(heading: string, example: Example | undefined): string[] {
  return Object.entries(example ?? {}).map(
    ([path, text]) => `${heading}, \`${path}\`:\n\n\`\`\`${fenceLanguageOf(path)}\n${text.trim()}\n\`\`\``,
  );
}

const severityOf = ({ severity, offByDefault }: Rule): string =>
  offByDefault ? `${severity}, off by default` : severity;

/** A rule's page, in Markdown that also reads well as plain text. */
export function documentRule(rule: Rule): string {
  const { summary, details, fixes, given, wrong, right } = rule.docs;
  return [
    `## ${rule.code}`,
    `${summary} Severity: ${severityOf(rule)}.`,
    details,
    ...(fixes.length > 0 ? [`Fixes:\n\n${fixes.map((fix) => `- ${fix}`).join('\n')}`] : []),
    ...exampleOf('Given', given),
    ...exampleOf('Wrong', wrong),
    ...exampleOf('Right', right),
  ].join('\n\n');
}

/** The text of docs/rules.md. */
export function documentAllRules(): string {
  const rules = RULES.toSorted((a, b) => a.code.localeCompare(b.code));
  const rows = rules.map((rule) => `| [${rule.code}](#${rule.code}) | ${severityOf(rule)} | ${rule.docs.summary} |`);
  const introduction =
    "`npm run docs` writes this page from the rules' own metadata, and the tests run every example. " +
    '`rowcall explain CODE` prints one section. A `.db` file is shown as the SQL that builds it.';
  const table = ['| Code | Severity | What it finds |', '| --- | --- | --- |', ...rows].join('\n');
  return `${['# Rules', introduction, table, ...rules.map(documentRule)].join('\n\n')}\n`;
}
