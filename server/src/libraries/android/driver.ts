import { type DriverSpec, each, type Method, type StatementMethod } from '../../analysis/ir/driver-spec';

export const ANDROID_DRIVER: DriverSpec = {
  name: 'Android',
  ownMethods: ['execSQL', 'rawQuery', 'compileStatement'],
  // A placeholder that gets no value is NULL.
  convention: { style: 'question', refuses: ['too many'] },
  dialect: 'sqlite',
  doubleQuotedStrings: 'accepted',
  foreignKeys: 'off',
  modules: [
    'android.database',
    'androidx.sqlite',
    'net.sqlcipher',
    'net.zetetic.database',
    'io.requery.android.database',
  ],
  globals: ['SQLiteDatabase', 'SupportSQLiteDatabase', 'SQLiteOpenHelper'],
  methods: {
    ...each<Method>('execSQL rawQuery', { takes: 'next', runs: 'first' }),
    compileStatement: { takes: 'later', runs: 'first' },
  },
  statementMethods: each<StatementMethod>('bindString bindLong bindDouble bindBlob bindNull', { takes: 'position' }),
};
