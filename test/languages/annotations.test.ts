import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FileContext } from '../../server/src/analysis/extract/file-context';
import { ModuleCache } from '../../server/src/analysis/extract/module-cache';
import { annotationsOf, declaredFields } from '../../server/src/analysis/flow/annotations';
import { sourceOf } from '../../server/src/analysis/flow/terms';
import { LibrarySet } from '../../server/src/analysis/ir/library-set';
import { codeTypeOf } from '../../server/src/languages';

/** One line for each declaration in the last version of a file, with the values of its annotations' arguments. */
async function declarations(path: string, ...versions: string[]) {
  const type = codeTypeOf(path)!;
  await type.parser.load();
  const cache = new ModuleCache((language) => new LibrarySet(language, []));
  const home = versions.map((text) => cache.load(path, type, text, true).module).at(-1)!;
  const graph = { home, resolve: () => undefined, matching: () => [], isOverridden: () => false };
  const { evaluator } = new FileContext(graph, new Map());
  const shown = (term) => {
    const value = evaluator.value(term);
    if (value.kind === 'list') return `[${value.items.map(shown).join()}]`;
    if (value.kind === 'class') return `class ${value.term.node.name}`;
    return value.kind === 'text' ? value.parts.map(({ text }) => text).join('') : sourceOf(term);
  };
  const line = (owner, node) => {
    const annotations = annotationsOf(owner, node).map(({ name, args, keywords }) => {
      const given = [...args.map(shown), ...keywords.map(({ key, value }) => `${shown(key)}=${shown(value)}`)];
      return `@${name}(${given.join()})`;
    });
    return [...annotations, ...(node.modifiers ?? []), node.typeSource, node.name ?? node.target.name]
      .filter(Boolean)
      .join(' ');
  };
  return home.terms.classes.flatMap((owner) => [
    line(owner, owner.node),
    ...declaredFields(owner).map((field) => line(owner, field)),
    ...owner.methods.flatMap((method) => [method.node, ...method.node.parameters].map((node) => line(method, node))),
  ]);
}

test('Java: annotations, modifiers and types', async () => {
  const code = `@a.b.Entity(name = T + "s", of = {A.class}) interface A {
    String T = "note";
    @Id transient byte a[], b;
    @Query("FROM " + T) List<A> all(@Bind final long id);
  }`;
  assert.deepEqual(await declarations('A.java', code), [
    '@Entity(name=notes,of=[class A]) interface A',
    'String T',
    '@Id() transient byte[] a',
    '@Id() transient byte b',
    '@Query(FROM note) List<A> all',
    '@Bind() final long id',
  ]);
});

test('TypeScript: decorators, also after an edit of one', async () => {
  const code = (route: string) => `const T = 'notes';
    @Entity(T) export class A {
      @Column('text') static readonly title?: string | null;
      @Get('${route}') @Open
      all(@Param('id') id: number): A[] {}
    }`;
  assert.deepEqual(await declarations('a.ts', code('x'), code('longer')), [
    '@Entity(notes) A',
    '@Column(text) static readonly ? string | null title',
    '@Get(longer) @Open() A[] all',
    '@Param(id) number id',
  ]);
});

test('Python: decorators and types', async () => {
  const code = 'T = "notes"\n@mapped(table=T)\nclass A:\n  id: Mapped[int]\n  @hybrid\n  def f(self, n: int): pass\n';
  assert.deepEqual(await declarations('a.py', code), [
    '@mapped(table=notes) A',
    'Mapped[int] id',
    '@hybrid() f',
    'int n',
  ]);
});
