import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import fc from 'fast-check';
import { extract, testTexts, textsOf } from '../support/extraction';
import { startClient } from '../support/lsp-client';
import { check, folderWith, problems } from '../support/project';
import { runs } from '../support/runs';

const HEAD = `use DBI;\nmy $dbh = DBI->connect('dbi:SQLite:dbname=a.db', '', '', { RaiseError => 1 }) or die $DBI::errstr;\n`;
const DB = { 'a.db': 'CREATE TABLE book (id INTEGER PRIMARY KEY, title TEXT, "a$b@c\'(d)" TEXT);' };
const perl = (...lines: string[]) => ({ 'a.pl': HEAD + lines.join('\n') + '\n' });
const runPerl = (cwd: string) => spawnSync('perl', ['a.pl'], { cwd, encoding: 'utf8' });
const codesOf = async (...lines: string[]) =>
  (await problems({ ...DB, ...perl(...lines) })).map((each) => each.split(' ')[1]);

/** Each makes `$sql` from known text. Perl itself says what it is. */
const KNOWN = [
  String.raw`my $sql = 'SELECT \'a\', \\ \n $x';`,
  String.raw`my $t = 'b'; my $sql = "SELECT \"a\"\t\x41\x{42}\103 \$1 \@ FROM $t, ${'$'}{t}2";`,
  String.raw`my $t = 'b'; my $sql = qq(SELECT count(*) FROM $t \() . q{ {a} \} } . qq #note` +
    '\n' +
    String.raw`|\|| . q#a#;`,
  `my $t = 'b'; my $sql = <<A . <<'B' . "c";\nSELECT $t\nA\nFROM $t\\n\nB`,
  `my %h = (t => 'b', 'u', 'c'); my @a = qw(x y); my $r = { k => ['z'] }; my $sql = "SELECT $h{t} $h{'u'} $a[1] $r->{k}[0] $$r{k}->[0] @a";`,
  `use constant T => 'b'; use constant { U => 'c' }; my $sql = "SELECT @{[ T ]} \${\\ U} " . T . U();`,
  `my @c = ('a', 'b'); push @c, 'c'; my $sql = sprintf 'INSERT INTO t (%s) VALUES (%s)', join(', ', @c), join ',', ('?') x @c;`,
  `my @c = qw/a b/; my $sql = 'UPDATE t SET ' . join(', ', map { "$_ = ?" } @c); $sql .= ' WHERE 1,'; chop $sql;`,
  `sub from { my ($t, $w) = @_; return "FROM $t $w" } sub all { my $t = shift; 'SELECT * ' . from($t, uc 'limit 1') } my $sql = all 'b';`,
  `my $n = 4; my $x = $n / 2; my %s = (y => 1, s => 2); $x = $s{y} % 3 if $n =~ /'/ or $n =~ m{"}; $x =~ tr/'/"/; my $l = $#ARGV;\n\n=pod\n\nit's\n\n=cut\n\nmy $sql = 'SELECT 1';`,
];

for (const code of KNOWN)
  test(`reads as Perl does: ${code.slice(0, 70)}`, async () => {
    const { stdout, stderr } = runPerl(folderWith({ 'a.pl': `${code}\nprint $sql;` }));
    assert.equal(stderr, '');
    assert.deepEqual(textsOf(await extract(perl(code, '$dbh->do($sql);'))), [stdout]);
  });

testTexts({
  'branches give variants': [
    perl(`my $sql = 'SELECT a FROM b';`, `$sql .= ' WHERE c' unless $all;`, '$dbh->prepare($sql);'),
    'SELECT a FROM b',
    'SELECT a FROM b WHERE c',
  ],
  'a loop over a list gives each statement': [
    perl(`$dbh->do("DELETE FROM $_") for qw(a b);`),
    'DELETE FROM a',
    'DELETE FROM b',
  ],
  'what is known only at run time is a hole': [
    perl(`my $t = 'b'; $sth->bind_columns(\\$t);`, `$dbh->do("SELECT $ARGV[0] FROM $t WHERE " . $o->where(1));`),
    'SELECT § FROM § WHERE §',
  ],
  'a template that a pattern rewrites is not checked as it stands': [
    perl(`my $sql = 'SELECT a FROM TABLE';`, '$sql =~ s/TABLE/$t/g;', '$dbh->do($sql);'),
    '§',
  ],
  'messages, comments, documentation and text after the end are not SQL': [
    perl(
      'print STDERR "SELECT a FROM b WHERE c = 1"; say "SELECT a FROM b WHERE c = 2"; $log->debug("DELETE FROM b WHERE c");',
      '# $dbh->do("DELETE FROM a");',
      '\n=head1 USE\n\n $dbh->do("DELETE FROM b");\n\n=cut\n',
      '__END__',
      '$dbh->do("DELETE FROM c");',
    ),
  ],
  'a schema below __DATA__ is found': [perl('__DATA__', '@@ schema', 'CREATE TABLE a (b);'), 'CREATE TABLE a (b);'],
  'constants and functions come from other packages': [
    {
      'lib/Shop/Names.pm': `package Shop::Names;\nour $TABLE = 'book';\nuse constant KEY => 'id';\nsub order { 'title' }\n1;`,
      ...perl(
        'use Shop::Names qw(KEY);',
        '$dbh->do("SELECT " . KEY . " FROM $Shop::Names::TABLE ORDER BY " . Shop::Names::order());',
      ),
    },
    'SELECT id FROM book ORDER BY title',
  ],
  'a string that is changed through an alias is not checked as it stands': [
    perl(
      `my $a = 'SELECT a FROM TABLE'; for ($a) { s/TABLE/b/ } $dbh->do($a);`,
      `my @b = ('SELECT b FROM'); $_ .= ' b' for @b; $dbh->do($b[0]);`,
      `$_ = 'SELECT c FROM TABLE'; s/TABLE/b/; $dbh->do($_);`,
    ),
    '§',
    '§',
    '§',
  ],
  "the string '0' is false": [perl(`my $on = '0'; $dbh->do('SELECT 1' . ($on ? ' WHERE' : ''));`), 'SELECT 1'],
  'a file test is no substitution, and AUTOLOAD is a subroutine': [
    perl(
      '$n += -s _; AUTOLOAD { 1 } sub name { "a" } die << "END" if $n;',
      "it's",
      'END',
      '$dbh->do("DELETE FROM " . name());',
    ),
    'DELETE FROM a',
  ],
  'code that is no Perl hides nothing after it': [
    perl('} ) ¤ my = => ; @ ;', '$dbh->do("DELETE FROM a");'),
    'DELETE FROM a',
  ],
});

test('any text can be read', () => {
  const pieces = [
    ...'$@%&{}[]()<>"\'/\\;,=.?:#\n',
    ...'my sub if q qq s <<A A -> => map for print use x do'.split(' '),
    ' ',
  ];
  return fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { maxLength: 40 }), async (parts) => {
      const { snippets } = await extract(perl('$dbh->do("DELETE FROM a");', parts.join('')));
      assert.equal(snippets[0]?.text, 'DELETE FROM a');
    }),
    runs(500),
  );
});

test('deep nesting is reported as a limit', async () => {
  const { skipped } = await extract(perl('('.repeat(5000)));
  assert.match(skipped[0]!.reason, /levels of nesting/);
});

const TWO = `'SELECT ?, ?'`;
/** Each call, and the error that Rowcall reports. DBD::SQLite must fail on just those that have one. */
const CALLS: [string, string?][] = [
  [`$dbh->do(${TWO}, undef, 1, 2)`],
  [`$dbh->do(${TWO}, undef, 1)`, 'binding-count'],
  [`$dbh->do(${TWO}, undef, 1, 2, 3)`],
  [`$dbh->selectall_arrayref(${TWO}, { Slice => {} }, 1, 2, 3)`, 'binding-count'],
  [`$dbh->selectall_hashref('SELECT id FROM book WHERE id = ?', 'id', undef, 1)`],
  [`my $sth = $dbh->prepare(${TWO}); $sth->execute(1) or die`, 'binding-count'],
  [`my $sth = $dbh->prepare(${TWO}); $sth->bind_param($_, 1) for 1, 2; $sth->execute`],
  [`my @v = (1, 2, 3); $dbh->prepare(${TWO})->execute(@v)`, 'binding-count'],
  [`sub two { (1, 2) } $dbh->prepare(${TWO})->execute(two())`],
  [`my %h = (a => 1, b => 2); $dbh->prepare(${TWO})->execute(@h{qw(a b)})`],
  [`$dbh->prepare(${TWO})->execute(split /,/, '1,2')`],
  [`$_ = '1 2'; $dbh->prepare(${TWO})->execute(/(.) (.)/)`],
  [`$dbh->prepare('SELECT :a, :a')->execute(1)`],
  [`sub run { my ($sql, @values) = @_; $dbh->do($sql, undef, @values) } run(${TWO}, 1)`, 'binding-count'],
  [`$dbh->sqlite_create_function('twice', 1, sub { 2 * shift }); $dbh->do('SELECT twice(1)')`],
  [`$dbh->do("SELECT 'a' REGEXP 'b'")`],
];

for (const [code, expected] of CALLS)
  test(`agrees with DBD::SQLite: ${code}`, async () => {
    assert.equal(runPerl(folderWith({ ...DB, ...perl(code) })).status !== 0, expected !== undefined);
    assert.deepEqual(await codesOf(code), expected ? [expected] : []);
  });

test('a second statement is dropped, unless the connection allows it or is not SQLite', async () => {
  const script = `$dbh->do('DELETE FROM book; DELETE FROM book');`;
  assert.deepEqual(await codesOf(script), ['multiple-statements']);
  assert.deepEqual(await codesOf('$dbh->{sqlite_allow_multiple_statements} = 1;', script), []);
  const postgres = `use DBI; my $dbh = DBI->connect('dbi:Pg:dbname=a'); ${script} $dbh->do('SELECT now()::date, ?', undef, 1);`;
  assert.deepEqual(await problems({ 'a.pl': postgres }), []);
});

test('a key that a row lacks is reported', async () => {
  const read = `my $sth = $dbh->prepare('SELECT id FROM book'); $sth->execute; while (my $row = $sth->fetchrow_hashref) { print "$row->{id} $row->{title}" }`;
  assert.deepEqual(await problems({ ...DB, ...perl(read) }), ['a.pl unknown-result-column title']);
});

test('the data source names the database', async () => {
  const files = { ...DB, 'b.db': 'CREATE TABLE book (id, isbn)' };
  const opening = (source: string) =>
    `use DBI; my $d = 'SQLite'; DBI->connect("${source}")->do('SELECT isbn FROM book');`;
  assert.deepEqual(await problems({ ...files, 'a.pl': opening('DBI:$d:a.db') }), ['a.pl unknown-column isbn']);
  assert.deepEqual(await problems({ ...files, 'a.pl': opening('dbi:SQLite(RaiseError=>1):dbname=b.db;x=1') }), []);
});

test('SQL is followed through the methods of a class', async () => {
  const store = `package Store;
    sub new { my $class = shift; return bless { @_ }, $class }
    sub rows { my $self = shift; my ($sql, @values) = @_; return $self->{dbh}->selectall_arrayref($sql, undef, @values) }
    sub titles { my ($self, $id) = @_; $self->rows('SELECT title FROM book WHERE id = ?', $id, 1) }`;
  assert.deepEqual(await problems({ ...DB, 'Store.pm': store }), ['Store.pm binding-count 1']);
});

test('ignore comments silence a call, also one with a here-document', async () => {
  const heredoc = '$dbh->do(<<SQL);\nSELECT a FROM book\nSQL';
  assert.deepEqual(await codesOf('# rowcall-ignore: unknown-column', heredoc, heredoc), ['unknown-column']);
});

for (const literal of [
  `'SELECT * FROM book'`,
  '"SELECT * FROM book"',
  'q(SELECT * FROM book)',
  'qq|SELECT * FROM book|',
  '<<SQL',
  `<<~'SQL'`,
])
  test(`an edit is escaped for ${literal}`, async (t) => {
    const body = literal.startsWith('<<') ? '  SELECT * FROM book\nSQL' : '';
    const files = {
      ...DB,
      ...perl(`my $sth = $dbh->prepare(${literal});`, body, 'print join "|", @{ $sth->{NAME} };'),
    };
    const client = await startClient(t, files);
    await client.openReady('a.pl', undefined, 'perl');
    const [expand] = await client.actions('a.pl', 'SELECT |*', ['refactor']);
    const edited = client.after('a.pl', expand!);
    assert.doesNotMatch(edited, /\*/);
    assert.equal(runPerl(folderWith({ ...DB, 'a.pl': edited })).stdout, "id|title|a$b@c'(d)");
  });

test('a pasted value is bound, with undef for the attributes', async () => {
  const code = (call: string) => perl('my $title = $ARGV[0];', call);
  const [finding] = await check({ ...DB, ...code(`$dbh->do("DELETE FROM book WHERE title = '$title'");`) });
  assert.deepEqual(finding!.fixes[0]!.files, code('$dbh->do("DELETE FROM book WHERE title = ?", undef, $title);'));
});

test('the editor checks, explains, completes and colours SQL in a here-document', async (t) => {
  const client = await startClient(t, { ...DB, ...perl('$dbh->do(<<"SQL");', 'SELECT titel FROM book', 'SQL') });
  await client.openReady('a.pl', undefined, 'perl');
  const [finding] = await client.diagnostics('a.pl', ['unknown-column']);
  assert.equal(client.textAt('a.pl', finding!.range), 'titel');
  assert.match((await client.hover('a.pl', 'FROM bo|ok'))!, /title +TEXT/);
  const items = await client.request<{ label: string }[]>('textDocument/completion', client.at('a.pl', 'tit|el'));
  assert.ok(items.some(({ label }) => label === 'title'));
  const { tokens } = await client.request('rowcall/highlights', { uri: client.uri('a.pl') });
  assert.deepEqual(
    tokens.map(({ range }: never) => client.textAt('a.pl', range)),
    ['SELECT', 'titel', 'FROM', 'book'],
  );
  const ignore = (await client.actions('a.pl', 'tit|el')).at(-1)!;
  assert.match(client.after('a.pl', ignore), /\n# rowcall-ignore: unknown-column\n\$dbh->do/);
  await client.replace('a.pl', 'titel', 'title');
  await client.diagnostics('a.pl', []);
});
