import { testTexts, typescript } from '../support/extraction';

const TABLE = "export const TABLE = 'pot';";
const using = (specifier: string) => `import { TABLE } from '${specifier}';\ndb.exec(\`DELETE FROM \${TABLE}\`);`;
const FOUND = 'DELETE FROM pot';

testTexts({
  'tsconfig paths, from a file that it extends': [
    {
      'config/base.json': '{ /* shared */ "compilerOptions": { "paths": { "@db/*": ["../none/*", "../data/*"], } } }',
      'app/tsconfig.json': '{ "extends": "../config/base" }',
      'data/names.ts': TABLE,
      'app/a.ts': using('@db/names'),
    },
    FOUND,
  ],
  'a baseUrl': [
    {
      'jsconfig.json': '{"compilerOptions":{"baseUrl":"app"}}',
      'app/data/index.js': TABLE,
      'app/x/a.js': using('data'),
    },
    FOUND,
  ],
  'the imports of a package': [
    {
      'package.json': '{"imports":{"#db/*":{"default":"./lib/db/*.js"}}}',
      'lib/db/names.js': TABLE,
      'a.js': using('#db/names'),
    },
    FOUND,
  ],
  'a package of the workspace, by the sources of its built files': [
    {
      'packages/db/package.json': '{"name":"@shop/db","exports":{"./names":{"import":"./dist/tables.mjs"}}}',
      'packages/db/src/tables.ts': TABLE,
      'app/a.ts': using('@shop/db/names'),
    },
    FOUND,
  ],
  'a package name that stands for two folders is unknown': [
    {
      'one/package.json': '{"name":"db"}',
      'one/index.ts': TABLE,
      'two/package.json': '{"name":"db"}',
      'two/index.ts': TABLE,
      'a.ts': using('db'),
    },
    'DELETE FROM §',
  ],
  'configuration that is broken or extends itself': [
    { 'tsconfig.json': '{"extends":"./tsconfig.json","compilerOptions":{"paths":[', 'a.ts': using('db') },
    'DELETE FROM §',
  ],
  'tags with type arguments': [
    typescript(
      'const a = await prisma.$queryRaw<Array<{ id: number; f: () => void }>>`SELECT 1 FROM pot`;',
      'const b = sql<{\n  id: number; // the `id`\n}[]>`SELECT 2 FROM pot`;',
      'db.exec(`SELECT ${a<b ? 3 : 3} FROM pot -- <b>`);',
    ),
    'SELECT 1 FROM pot',
    'SELECT 2 FROM pot',
    'SELECT 3 FROM pot -- <b>',
  ],
});
