import { type DriverSpec, each, EXACT_COUNT, type Method, NEUTRAL } from '../../analysis/ir/driver-spec';
import type { LibraryFacts } from '../../analysis/ir/library-set';
import { names } from '../../analysis/ir/standard-library';

const PREPARE = 'prepare prepare_cached';
const SELECT =
  'selectrow_array selectrow_arrayref selectrow_hashref selectall_array selectall_arrayref selectcol_arrayref';
/** The values follow the attributes: `$dbh->do($sql, undef, @values)`. */
const WITH_VALUES: Method = { takes: 'rest', valuesFrom: 2 };

/** What holds for every DBD module, however it is set up. */
const PORTABLE = {
  methods: {
    ...each<Method>(PREPARE, { takes: 'later' }),
    ...each(SELECT, WITH_VALUES),
    selectall_hashref: { takes: 'rest', valuesFrom: 3 },
    do: { ...WITH_VALUES, ignoresExtraValues: true },
  },
  statementMethods: { execute: { takes: 'rest' } },
} satisfies Pick<DriverSpec, 'methods' | 'statementMethods'>;

const DBI: DriverSpec = {
  ...NEUTRAL,
  name: 'DBI',
  modules: ['DBI'],
  opens: ['connect', 'connect_cached'],
  isCalledBy: (callee) => /dbh\w*(?:\}|\(\))?\s*->\s*\w+$|->\s*select(?:row|all|col)_\w+$/.test(callee),
  // Without any values, a statement runs with those of `bind_param`, or with NULL.
  convention: { style: 'question', refuses: EXACT_COUNT, allowsNone: true },
  callsGiveLists: true,
  methods: {
    ...PORTABLE.methods,
    ...each<Method>(PREPARE, { takes: 'later', runs: 'first' }),
    do: { ...PORTABLE.methods.do, runs: 'first' },
    selectrow_hashref: { ...WITH_VALUES, gives: 'row' },
  },
  statementMethods: {
    ...PORTABLE.statementMethods,
    fetchrow_hashref: { takes: 'nothing', gives: 'row' },
  },
  onOtherSystems: PORTABLE,
  options: [
    {
      key: 'sqlite_allow_multiple_statements',
      // The second changes the case of a row's keys.
      setBy: /sqlite_allow_multiple_statements|NAME_[lu]c/,
      when: 'possible',
      changes: PORTABLE,
    },
  ],
};

export const PERL_DRIVER_LIBRARY: LibraryFacts = {
  languages: ['perl'],
  mentions: [/\bDB[ID]x?\b|sql|dbh\b/i],
  drivers: [DBI],
  systemImports: [
    ['sqlite', /^(?:DBD::SQLite|Mojo::SQLite|ORLite)\b/],
    ['mysql', /^(?:DBD::(?:mysql|MariaDB)|Mojo::mysql)\b/],
    ['postgresql', /^(?:DBD|Mojo)::Pg\b/],
    ['other', /^DBD::(?:Oracle|DB2|Sybase|Firebird|CSV)\b/],
  ],
  unreadModels: /^(?:DBIx::Class|Rose::DB|Class::DBI)\b/,
  functionRegistrars: [
    { method: /^(?:sqlite_)?create_(?:function|aggregate)$/, nameAt: 0 },
    { method: /^func$/, nameAt: 0, form: /create_(?:function|aggregate)/ },
  ],
  effects: {
    runsStatement: ['execute'],
    keepsArguments: names(`execute do selectall_hashref ${SELECT}`),
  },
};
