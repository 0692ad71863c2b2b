import type { Rule } from './shared/rule';

/** The workspace raises it while reading files, so it has no hook here. */
export const unreadableSource: Rule = {
  code: 'unreadable-source',
  severity: 'warning',
  docs: {
    summary: "A database, a configuration or a source file can't be used.",
    details:
      'The message names the cause: a damaged or encrypted database, a Git LFS pointer, a wrong key or missing path in ' +
      '`rowcall.json`, or a file or statement that is past a limit. Everything else is still checked.',
    fixes: [],
    wrong: { 'rowcall.json': '{ "dialects": "sqlite" }' },
    right: { 'rowcall.json': '{ "dialect": "sqlite" }' },
  },
};
