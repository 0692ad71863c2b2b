import { readsLikeStatement } from '../../analysis/flow/looks-like-sql';

const VERB = String.raw`(?:SELECT|INSERT|REPLACE|UPDATE|DELETE|CREATE|ALTER|DROP|WITH)\s`;
/** A string, or the text of an XML element, that starts as a statement does. */
const IN_STRING = new RegExp(String.raw`(["'\x60>])\s*(?=${VERB})`, 'gi');
/** A line of a here-document. Only in capitals, since `delete from` may start a line of a comment. */
const ON_OWN_LINE = new RegExp(String.raw`^[ \t]*(?=${VERB})`, 'gm');
const LONGEST_STATEMENT = 2000;

/** Whether code in a language that we can't parse holds a SQL statement, by the look of its text. */
export function holdsStatement(text: string): boolean {
  return [IN_STRING, ON_OWN_LINE].some((pattern) => {
    for (const { index, 0: lead, 1: opener = ';' } of text.matchAll(pattern)) {
      const start = index + lead.length;
      const rest = text.slice(start, start + LONGEST_STATEMENT).replace(/\\["']/g, '');
      const [inside = ''] = rest.split(opener === '>' ? '</' : opener, 1);
      // In `"CREATE TABLE " + name + " (…)"` the first literal is not a whole statement.
      if (readsLikeStatement(inside) || /^(?:(?:CREATE|ALTER) TABLE|INSERT INTO|DELETE FROM) /.test(inside))
        return true;
    }
    return false;
  });
}
