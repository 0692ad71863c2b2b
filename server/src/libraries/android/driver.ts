import { type DriverSpec, each, type Method, type StatementMethod } from '../../analysis/ir/driver-spec';
import { JVM_VALUES } from '../drivers/value-types';

export const ANDROID_DRIVER: DriverSpec = {
  name: 'Android',
  ownMethods: ['execSQL', 'rawQuery', 'compileStatement'],
  // A placeholder that gets no value is NULL.
  convention: { style: 'question', refuses: ['too many'] },
  dialect: 'sqlite',
  doubleQuotedStrings: 'accepted',
  foreignKeys: 'off',
  values: JVM_VALUES,
  transactions: {
    begins: /^beginTransaction/,
    commits: /^setTransactionSuccessful/,
    endedBy: 'endTransaction',
    commit: '%.setTransactionSuccessful()',
  },
  modules: [
    'android.database',
    'androidx.sqlite',
    'net.sqlcipher',
    'net.zetetic.database',
    'io.requery.android.database',
  ],
  globals: ['SQLiteDatabase', 'SupportSQLiteDatabase', 'SQLiteOpenHelper'],
  opens: ['openDatabase'],
  methods: {
    ...each<Method>('execSQL rawQuery', { takes: 'next', runs: 'first' }),
    compileStatement: { takes: 'later', runs: 'first' },
  },
  statementMethods: {
    ...each<StatementMethod>('bindString bindLong bindDouble bindBlob', { takes: 'position' }),
    bindNull: { takes: 'position', bindsNull: true },
  },
};
