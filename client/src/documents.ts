import { languages, type TextDocument } from 'vscode';
import { activationEvents } from '../../package.json';

const LANGUAGES = activationEvents.flatMap((event) => /^onLanguage:(.+)/.exec(event)?.[1] ?? []);
// Not `git` and the like: an old revision of a file would be checked against today's schema.
const SCHEMES = ['file', 'untitled', 'vscode-notebook-cell'];

export const DOCUMENT_SELECTOR = [
  ...SCHEMES.flatMap((scheme) => LANGUAGES.map((language) => ({ scheme, language }))),
  // Database extensions give .sql files language names of their own.
  { scheme: 'file', pattern: '**/*.sql' },
];

export function isChecked(document: TextDocument): boolean {
  return languages.match(DOCUMENT_SELECTOR, document) > 0;
}
