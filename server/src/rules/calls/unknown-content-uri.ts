import { nearestNames } from '../../sql/similar';
import { RACING } from '../shared/examples';
import type { Rule } from '../shared/rule';
import { code, didYouMean, listOf } from '../shared/wording';
import { inAndroid } from '../shared/host-code';

const PROVIDER = [
  'import android.content.*;',
  'class Laps extends ContentProvider {',
  '  static final UriMatcher MATCHER = new UriMatcher(UriMatcher.NO_MATCH);',
  '  static { MATCHER.addURI("org.racing", "laps", 1); }',
  '  android.database.sqlite.SQLiteDatabase db;',
  '  public int delete(android.net.Uri uri, String selection, String[] args) {',
  '    if (MATCHER.match(uri) != 1) throw new IllegalArgumentException();',
  '    return db.delete("lap", selection, args);',
  '  }',
  '}',
].join('\n');

export const unknownContentUri: Rule = {
  code: 'unknown-content-uri',
  severity: 'warning',
  docs: {
    summary: "A URI belongs to one of the workspace's content providers, but its `UriMatcher` doesn't match it.",
    details:
      "Other apps' providers are left alone. The rule is silent when a run-time piece of the URI or of a pattern " +
      'could make them match, and when the provider runs a statement even for a URI that it does not know.',
    fixes: [],
    given: { ...RACING, 'Laps.java': PROVIDER },
    wrong: inAndroid('context.getContentResolver().delete(Uri.parse("content://org.racing/lap"), null, null);'),
    right: inAndroid('context.getContentResolver().delete(Uri.parse("content://org.racing/laps"), null, null);'),
  },
  inspectSnippet({ snippet }) {
    const uri = snippet.call?.unmatchedUri;
    if (!uri) return undefined;
    const { place, provider, path, patterns } = uri;
    const known = patterns.filter(Boolean);
    const advice =
      didYouMean(nearestNames(path, known)) || (known.length > 0 ? ` It matches ${listOf(known.map(code))}.` : '');
    const subject = path === '' ? 'a URI without a path' : code(path);
    return [{ span: place, message: `${code(provider)} has no pattern that matches ${subject}.${advice}` }];
  },
};
