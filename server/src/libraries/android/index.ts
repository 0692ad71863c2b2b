import type { Library } from '../../analysis/extract/library';
import { names } from '../../analysis/ir/standard-library';
import { ANDROID_DRIVER } from './driver';
import { AndroidReader } from './reader';
import { ANDROID_REWRITES } from './rewrites';

const SIGNS_OF_ANDROID = /\bandroidx?\.|SQLite|Content(?:Values|Resolver)|Cursor/;
/** A WHERE clause may be all that shows the database behind the app's own method: `store.find("height > ?", 3)`. */
const PASSES_CLAUSE =
  /\.(?:find|query|select|get|list|load|fetch|count|delete|update|search)\w*\([^()";\n]{0,80}"[\w. ]*(?:[=<>]| (?:LIKE|IS|IN) )/;
const BUILDER_METHODS = names('withValue withValues withValueBackReference withSelection');

export const ANDROID: Library = {
  languages: ['java', 'kotlin'],
  mentions: [
    /\.(?:rawQuery|compileStatement)\s*\(|\b(?:android\.database|BaseColumns|getColumnIndex\w*|managedQuery|startQuery)\b/,
    /\b(?:(?:get)?ContentResolver|ContentValues|ContentProvider(?:Operation)?|UriMatcher|CursorLoader|AsyncQueryHandler)\b/,
    /CursorAdapter\b|\b(?:change|swap)Cursor\b/,
    PASSES_CLAUSE,
  ],
  drivers: [ANDROID_DRIVER],
  upgradeEntryPoints: names('onUpgrade onDowngrade onPostMigrate'),
  constants: { 'BaseColumns._ID': '_id', 'BaseColumns._COUNT': '_count' },
  effects: {
    grows: [...BUILDER_METHODS, ...names('putNull appendWhere appendWhereEscapeString appendWhereStandalone')],
    alters: names('setTables setProjectionMap setDistinct'),
    returnsObject: BUILDER_METHODS,
    keepsArguments: names('execSQL rawQuery insertOrThrow insertWithOnConflict replaceOrThrow updateWithOnConflict'),
  },
  reader: {
    appliesTo: ({ text }) => SIGNS_OF_ANDROID.test(text) || PASSES_CLAUSE.test(text),
    create: (fileContext) => new AndroidReader(fileContext),
    rewrites: ANDROID_REWRITES,
    functions: ['PHONE_NUMBERS_EQUAL', '_PHONE_NUMBER_STRIPPED_REVERSED', '_DELETE_FILE'],
  },
};
