import type { Library } from '../../../analysis/extract/library';
import { Declarations } from './declarations';
import { PythonModels } from './models';

const MENTIONS = [
  /\b(?:(?:flask_)?sqlalchemy|sqlmodel|alembic|peewee|playhouse|sqlite_utils)\b/,
  /\bdjango\.(?:db|contrib\.\w+\.(?:db|models|base_user))\b|^INSTALLED_APPS\b|\.objects\b.*\.raw\(/m,
  // A file may get all of these names from the project's own modules.
  /\b(?:__tablename__|db\.(?:Model|Column|Table)|mapped_column|table\s*=\s*True)\b|=\s*(?:models\.)?\w+(?:Field|ForeignKey)\(/,
  /(?:db|database)(?:\[[^\]\n]+\]|\.table\(|\.create_(?:table|view)\()/i,
];

export const PYTHON_ORMS: Library = {
  languages: ['python'],
  mentions: MENTIONS,
  reader: {
    appliesTo: ({ text }) => MENTIONS.some((pattern) => pattern.test(text)),
    create: (fileContext) => ({
      snippetsOf: (_, otherwise) => otherwise(),
      remainingSnippets: () => new PythonModels(new Declarations(fileContext)).snippets(),
    }),
  },
};
