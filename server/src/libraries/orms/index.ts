import type { Library } from '../../analysis/extract/library';

export const ORMS: Library = {
  languages: ['python', 'javascript', 'java', 'kotlin'],
  mentions: [
    /[cC]reateTable\b|create_table\b|\bdb\.Model\b/,
    /["'](?:knex|sequelize[\w-]*|typeorm|kysely|drizzle-orm[\w/-]*|@prisma\/client|@mikro-orm\/\w+)["']/,
    /\b(?:django\.db|peewee|pony\.orm|(?:import|from) tortoise|alembic|androidx\.room|(?:javax|jakarta)\.persistence|ormlite|greendao)\b/,
  ],
};
