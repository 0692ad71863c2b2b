import type { FileContext } from '../../../analysis/extract/file-context';
import type { Library, LibraryReader } from '../../../analysis/extract/library';
import { type CallTerm, placeOf, type Term } from '../../../analysis/flow/terms';
import { each, NEUTRAL, UNKNOWN } from '../../../analysis/ir/driver-spec';
import { isWithinModule } from '../../../analysis/ir/library-set';
import type { Piece, Snippet } from '../../../snippet/snippet';
import { alwaysQuote } from '../../../sql/names';
import { HOLE } from '../../../sql/tokens';
import { placeKey } from '../../../text/span';
import { modelSnippet } from '../ddl';
import { Declarations } from './declarations';
import { DrizzleTables } from './drizzle-tables';

/** What every table has besides its columns. */
const TABLE_MEMBER = /^(?:_|\$\w+|getSQL|enableRLS)$/;

function withHolesFilled(snippet: Snippet, fill: (hole: Piece) => string | undefined): Snippet {
  let text = '';
  const pieces = snippet.pieces.map((piece): Piece => {
    const filling = piece.hole ? fill(piece) : undefined;
    const start = text.length;
    text += filling ?? snippet.text.slice(piece.start, piece.end);
    return { ...piece, start, end: text.length, hole: filling === undefined ? piece.hole : undefined };
  });
  return text === snippet.text ? snippet : { ...snippet, text, pieces };
}

class DrizzleReader implements LibraryReader {
  private readonly read: Declarations;
  private readonly tables: DrizzleTables;
  private readonly declaresTables: boolean;
  /** The values in the file's tagged templates, by their places. */
  private readonly slots = new Map<string, Term>();

  constructor(private readonly fileContext: FileContext) {
    this.read = new Declarations(fileContext);
    this.tables = new DrizzleTables(this.read);
    const { calls, imports } = fileContext.module.terms;
    this.declaresTables = imports.some(({ specifier }) => /^drizzle-orm\/\w+-core/.test(specifier));
    for (const { node, args } of calls) {
      const template = node.form === 'tag' && args[0]?.kind === 'literal' ? args[0] : undefined;
      for (const slot of template?.slots ?? []) this.slots.set(placeKey(placeOf(slot)), slot);
    }
  }

  snippetsOf(call: CallTerm, otherwise: () => readonly Snippet[]): readonly Snippet[] {
    const models = this.declaresTables ? this.modelsOf(call) : [];
    if (models.length > 0) return models;
    return otherwise().map((snippet) => this.fileContext.attempt(() => this.withNames(snippet)) ?? snippet);
  }

  remainingSnippets(): readonly Snippet[] {
    return [];
  }

  private modelsOf(call: CallTerm): readonly Snippet[] {
    return this.read.snippetsOf(call, () => {
      const table = this.tables.declaredBy(call);
      return table ? [modelSnippet(placeOf(call), this.tables.statementsOf(table), { dialect: table.dialect })] : [];
    });
  }

  /** Drizzle writes `${users}` as `"users"`, and `${users.firstName}` as `"users"."first_name"`. */
  private withNames(snippet: Snippet): Snippet {
    const { tables } = this;
    const slotAt = ({ hole, source }: Piece): Term | undefined => hole && this.slots.get(placeKey(source));
    const named = new Set(snippet.pieces.map((piece) => tables.tableOf(slotAt(piece))));
    return withHolesFilled(snippet, (piece) => {
      const slot = slotAt(piece);
      const member = tables.memberOf(slot);
      const table = member?.table ?? tables.tableOf(slot);
      if (!table || table.dialect !== 'sqlite' || table.name.text.includes(HOLE)) return undefined;
      if (!member) return alwaysQuote(table.name.text);
      // A subquery may use a table of the query that the builder puts around it.
      if (!snippet.call && !named.has(table)) return undefined;
      const { fields, isOpen } = table.columns;
      const isMisspelt = !fields.has(member.key) && !isOpen && !table.isView && !TABLE_MEMBER.test(member.key);
      const column = isMisspelt ? member.key : tables.columnName(table, member.key);
      return column && `${alwaysQuote(table.name.text)}.${alwaysQuote(column)}`;
    });
  }
}

export const DRIZZLE: Library = {
  languages: ['javascript'],
  mentions: [/["']drizzle-orm[\w/-]*["']/],
  drivers: [
    {
      ...NEUTRAL,
      name: 'Drizzle',
      modules: ['drizzle-orm'],
      methods: each('raw run all get execute', UNKNOWN),
      takesFragments: true,
    },
  ],
  reader: {
    appliesTo: ({ terms }) => terms.imports.some(({ specifier }) => isWithinModule(specifier, 'drizzle-orm')),
    create: (fileContext) => new DrizzleReader(fileContext),
  },
};
