import type { FileContext } from '../../../analysis/extract/file-context';
import type { Library } from '../../../analysis/extract/library';
import { placeOf } from '../../../analysis/flow/terms';
import { NEUTRAL, UNKNOWN } from '../../../analysis/ir/driver-spec';
import type { Snippet } from '../../../snippet/snippet';
import { modelSnippet } from '../ddl';
import { Declarations } from './declarations';
import { ASSOCIATES, Associations } from './sequelize-associations';
import { DEFINES_MODEL, Models } from './sequelize-models';
import { sharedOptions } from './sequelize-settings';

/** A model's columns may come from associations in any file, so each file's models are read among all the others. */
function modelsOf(fileContext: FileContext): readonly Snippet[] {
  const { module } = fileContext;
  const read = new Declarations(fileContext);
  return read.snippetsOf({ module, start: 0, end: 0 }, () => {
    const models = new Models(read, sharedOptions(read, module));
    if (models.list.length === 0) return [];
    const { unresolved } = new Associations(read, models);
    const own = models.list.filter((model) => model.module === module);
    const declared = [...own.map((model) => [model.call, model.statements()] as const), ...unresolved];
    return declared.flatMap(([call, statements]) =>
      call.module === module ? modelSnippet(placeOf(call), statements) : [],
    );
  });
}

export const SEQUELIZE: Library = {
  languages: ['javascript'],
  mentions: [/[sS]equelize|\bDataTypes\./, ASSOCIATES],
  drivers: [
    {
      ...NEUTRAL,
      name: 'Sequelize',
      foreignKeys: 'on',
      modules: ['sequelize'],
      methods: { query: UNKNOWN },
      // It writes `replacements` into the text, where a list fills a whole row and a value may be a default.
      expands: /(?<=\b(?:VALUES|IN|DEFAULT)\s{1,40})(?:\?|:\w+)|(?<=\bVALUES\s{0,40}\(\s{0,40})(?:\?|:\w+)(?=\s*\))/gi,
    },
  ],
  reader: {
    appliesTo: ({ text }) => DEFINES_MODEL.test(text) || ASSOCIATES.test(text),
    create: (fileContext) => ({
      remainingSnippets: () => modelsOf(fileContext),
    }),
  },
};
