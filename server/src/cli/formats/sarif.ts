import { RULES } from '../../rules/index';
import type { Located, Outcome, Result } from './results';
import { VERSION } from './version';

const LEVELS = { error: 'error', warning: 'warning', info: 'note', hint: 'note' } as const;

const artifact = (file: string): object => ({ uri: file.split('/').map(encodeURIComponent).join('/') });
const region = ({ range: { start, end } }: Located): object => ({
  startLine: start.line,
  startColumn: start.column,
  endLine: end.line,
  endColumn: end.column,
});
/** In SARIF, square brackets make a link and braces a placeholder. */
const message = (text: string): object => ({ text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&') });

function fixOf({ title, edits }: Result['fixes'][number]): object {
  const artifactChanges = [...new Set(edits.map(({ file }) => file))].map((file) => ({
    artifactLocation: artifact(file),
    replacements: edits
      .filter((edit) => edit.file === file)
      .map((edit) => ({ deletedRegion: region(edit), insertedContent: { text: edit.text } })),
  }));
  return { description: message(title), artifactChanges };
}

export function formatSarif({ results }: Outcome): string {
  const rules = RULES.map(({ code, severity, offByDefault, docs }) => ({
    id: code,
    shortDescription: { text: docs.summary },
    help: { text: docs.details, markdown: docs.details },
    defaultConfiguration: { level: LEVELS[severity], enabled: !offByDefault },
  }));
  const run = {
    tool: { driver: { name: 'Rowcall', version: VERSION, rules } },
    columnKind: 'utf16CodeUnits',
    results: results.map(({ result }) => ({
      ruleId: result.code,
      ruleIndex: rules.findIndex(({ id }) => id === result.code),
      level: LEVELS[result.severity],
      message: message(result.message),
      locations: [{ physicalLocation: { artifactLocation: artifact(result.file), region: region(result) } }],
      fixes: result.fixes.map(fixOf),
    })),
  };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
