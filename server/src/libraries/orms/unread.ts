import type { Library } from '../../analysis/extract/library';

/** ORMs without a reader. Their models are evidence that tables exist whose columns aren't known. */
export const UNREAD_ORMS: Library = {
  languages: ['python', 'javascript', 'java', 'kotlin'],
  mentions: [
    /\b(?:pony\.orm|(?:import|from) (?:tortoise|piccolo)|ormar|mikro-orm|watermelondb|(?:javax|jakarta)\.persistence|dbflow|activeandroid|litepal|jetbrains\.exposed|import dataset)\b/,
  ],
  tableMakers: [
    { callee: /\.(?:to_sql|write_database)$/, nameAt: 0 },
    { callee: /^dataset\.connect$|\.importFromJson$|^(?:EntitySchema|tableSchema)$/ },
  ],
  unreadModels:
    /^(?:pony|tortoise|piccolo|ormar|@mikro-orm|sequelize-typescript|@sequelize\/core|@nozbe\/watermelondb|(?:javax|jakarta)\.persistence|org\.(?:hibernate|litepal|jetbrains\.exposed)|com\.(?:raizlabs\.android\.dbflow|activeandroid|orm))(?![a-z_])/,
};
