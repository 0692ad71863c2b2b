import type { CommentSyntax } from '../ir/host-language';
import type { LibrarySet } from '../ir/library-set';

/** These speak even from a comment. */
const MARKS = /rowcall-ignore|language\s*=\s*sql|\/\*\s*sql/i;
const SQL_IN_ANY_CASE = new RegExp(
  [
    String.raw`\bselect\s[^;]{0,600}?\bfrom\b|\b(?:insert|replace)\s+(?:or\s+\w+\s+|ignore\s+)?into\b|\bdelete\s+from\b`,
    String.raw`["'\x60]\s*(?:update\s[^;]{0,200}?\bset\b|pragma\s)|\b(?:create|alter|drop)\s+(?:\w+\s+)?(?:table|index|view|trigger)\b`,
  ].join('|'),
  'i',
);
const SQL_IN_CAPITALS = /\b(?:SELECT|INSERT|UPDATE|PRAGMA|VACUUM|WHERE|JOIN|VALUES)\s/;

/** False when nothing in the text can have to do with SQL, so that the file needn't be parsed. */
export function mayConcernSql(text: string, comments: CommentSyntax, { mentions }: LibrarySet): boolean {
  const signs = [SQL_IN_CAPITALS, ...mentions, SQL_IN_ANY_CASE];
  const first = signs.findIndex((sign) => sign.test(text));
  if (first < 0) return MARKS.test(text);
  const code = text.replace(comments.wholeLines, '');
  return signs.slice(first).some((sign) => sign.test(code)) || MARKS.test(text);
}
