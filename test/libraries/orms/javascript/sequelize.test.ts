import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../../support/project';
import { assertSameAsReal } from './real-orm';

/** Sequelize is given better-sqlite3 behind the few methods of sqlite3 that it calls. */
const AS_SQLITE3 = `
  class Database {
    constructor(path, mode, opened) {
      this.db = require('better-sqlite3')('real.db');
      setImmediate(opened, null);
    }
    serialize(work) { work(); }
    all(sql, ...rest) {
      const done = rest.at(-1) ?? (() => {});
      let rows = [];
      try {
        const statement = this.db.prepare(sql);
        if (statement.reader) rows = statement.all();
        else statement.run();
      } catch (error) { return done(error); }
      done.call({}, null, rows);
    }
    run(...given) { this.all(...given); }
  }
  const sqlite3 = require.resolve('sequelize').replace(/index\\.js$/, 'dialects/sqlite/connection-manager.js');
  require(sqlite3).prototype._loadDialectModule = () => ({ Database });`;

const connect = (options = '') => `
  const { Sequelize } = require('sequelize');
  module.exports = new Sequelize({ dialect: 'sqlite', storage: 'real.db', logging: false, ${options} });`;

const sync = (entry: string) => `${AS_SQLITE3} require('./${entry}'); await require('./db').sync();`;

test('Sequelize: `define` and associations give the tables that Sequelize makes', () =>
  assertSameAsReal(
    {
      'db.js': connect(),
      'models.js': `
        const { DataTypes, Sequelize } = require('sequelize');
        const db = require('./db');
        const Person = db.define('person', {
          name: { type: DataTypes.STRING(40), allowNull: false, unique: true },
          town: { type: DataTypes.TEXT, field: 'home_town', defaultValue: 'Ely', unique: 'place' },
          street: { type: DataTypes.TEXT, unique: 'place' },
          born: { type: DataTypes.DATE, defaultValue: DataTypes.NOW },
          seen: { type: DataTypes.DATE, defaultValue: Sequelize.literal('CURRENT_TIMESTAMP') },
          greeting: DataTypes.VIRTUAL,
        }, { paranoid: true, version: true, updatedAt: 'changed' });
        const BookCopy = db.define('BookCopy', {
          code: { type: DataTypes.UUID, primaryKey: true, defaultValue: DataTypes.UUIDV4 },
          pageCount: DataTypes.INTEGER.UNSIGNED,
          donor: { type: DataTypes.INTEGER, references: { model: Person, key: 'id' } },
        }, { underscored: true, indexes: [{ unique: true, fields: ['page_count', { name: 'donor' }] }] });
        const Shelf = db.define('Shelf', { id: { type: DataTypes.BIGINT, primaryKey: true, allowNull: false } }, { timestamps: false });
        const Card = db.define('card', {}, { tableName: 'library_card', createdAt: false });
        const Loan = db.define('Loan', { due: DataTypes.DATEONLY }, { freezeTableName: true });
        const Review = db.define('review', { id: { type: DataTypes.INTEGER, primaryKey: true, autoIncrement: true } });
        Shelf.hasMany(BookCopy);
        BookCopy.belongsTo(Person, { as: 'lastReader', foreignKey: { allowNull: false } });
        Person.hasOne(Card);
        Card.belongsTo(Shelf, { foreignKey: 'locker', constraints: false });
        Person.belongsToMany(BookCopy, { through: Loan });
        BookCopy.belongsToMany(Person, { through: Loan, foreignKey: 'copy' });
        Person.belongsToMany(Shelf, { through: { model: Review }, as: 'rated' });
        Person.belongsToMany(Person, { through: 'Friendships', as: 'friends' });
        BookCopy.belongsToMany(Shelf, { through: 'past_places', as: 'places' });
        Shelf.belongsToMany(Card, { through: 'keys', timestamps: false, otherKey: 'holder' });`,
    },
    sync('models'),
  ));

test('Sequelize: models in files of their own, with `init`, `associate` and options for all', () =>
  assertSameAsReal(
    {
      'db.js': connect('define: { underscored: true }'),
      'models/author.js': `
        const { Model } = require('sequelize');
        module.exports = (sequelize, DataTypes) => {
          class Author extends Model {
            static associate(models) { this.hasMany(models.Category, { foreignKey: 'editorId' }); }
          }
          Author.init({ penName: DataTypes.STRING }, { sequelize, modelName: 'Author' });
          return Author;
        };`,
      'models/category.js': `
        module.exports = (sequelize, DataTypes) => {
          const Category = sequelize.define('Category', { title: DataTypes.STRING }, { timestamps: false });
          Category.associate = (db) => { Category.belongsTo(db.PrintRun); Category.removeAttribute('title'); };
          return Category;
        };`,
      'models/run.ts': `
        import { DataTypes, Model } from 'sequelize';
        class Base extends Model {}
        export class PrintRun extends Base {
          declare copies: number;
          static setUp(sequelize) { return super.init({ copies: { type: DataTypes.INTEGER, allowNull: false } }, { sequelize }); }
        }`,
      'models/index.js': `
        const { DataTypes } = require('sequelize');
        const sequelize = require('../db');
        require('./run').PrintRun.setUp(sequelize);
        for (const name of ['author', 'category']) require('./' + name)(sequelize, DataTypes);
        for (const model of Object.values(sequelize.models)) model.associate?.(sequelize.models);`,
    },
    sync('models'),
  ));

test('Sequelize: migrations give the tables that Sequelize makes', () =>
  assertSameAsReal(
    {
      'db.js': connect(),
      'migrations/01-create.js': `
        module.exports = {
          async up(queryInterface, Sequelize) {
            await queryInterface.createTable('Authors', {
              id: { allowNull: false, autoIncrement: true, primaryKey: true, type: Sequelize.INTEGER },
              name: { type: Sequelize.STRING, allowNull: false, unique: true },
            });
            await queryInterface.createTable('Books', {
              author: { type: Sequelize.INTEGER, references: { model: { tableName: 'Authors' }, key: 'id' } },
              title: Sequelize.STRING,
            }, { uniqueKeys: { once: { fields: ['author', 'title'] } } });
            await queryInterface.createTable('Drafts', { a: Sequelize.TEXT, b: Sequelize.TEXT, c: Sequelize.TEXT });
          },
          down: (queryInterface) => queryInterface.dropTable('Books'),
        };`,
      'migrations/02-change.js': `
        const { DataTypes } = require('sequelize');
        exports.up = async (qi) => {
          await Promise.all([qi.addColumn('Authors', 'born', { type: DataTypes.INTEGER, allowNull: false, defaultValue: 0 })]);
          await qi.addIndex('Authors', ['born', 'name'], { unique: true });
          await qi.addIndex('Authors', { fields: ['born'], unique: true });
          await qi.removeIndex('Authors', ['born']);
          await qi.renameTable('Drafts', 'Notes');
          await qi.removeColumn('Notes', 'a');
          await qi.renameColumn('Notes', 'c', 'body');
          await qi.renameColumn('Notes', 'b', 'c');
          await qi.changeColumn('Notes', 'c', { type: DataTypes.TEXT, allowNull: false });
          await qi.addConstraint('Notes', { fields: ['body'], type: 'unique' });
          await qi.sequelize.query('ALTER TABLE Notes ADD COLUMN mood TEXT');
        };`,
    },
    `${AS_SQLITE3}
    for (const name of ['01-create', '02-change'])
      await require('./migrations/' + name).up(require('./db').getQueryInterface(), require('sequelize'));`,
    /^SequelizeMeta$/,
  ));

const querying = (...queries: string[]) => ({
  'use.js': `const sequelize = require('./db');\n${queries.map((sql) => `sequelize.query('${sql}', { replacements });`).join('\n')}`,
});

test('Sequelize: what is unknown about a model affects only its table', async () => {
  const files = {
    'db.js': `${connect()}
      const { DataTypes } = require('sequelize');
      const sequelize = module.exports;
      sequelize.define('author', { name: DataTypes.STRING, ...require('audit').columns });
      const Book = sequelize.define('book', { title: { type: DataTypes.STRING, allowNull: false } }, { timestamps: false });
      Book.belongsTo(require('accounts').Owner, { foreignKey: 'ownerId' });`,
    ...querying(
      'SELECT editedBy FROM authors',
      'SELECT ownerId, name FROM books WHERE id IN (:ids)',
      'INSERT INTO books (title, ownerId) VALUES ?',
      'SELECT 1 FROM shelves',
    ),
  };
  assert.deepEqual(await problems(files), ['use.js unknown-column name', 'use.js unknown-table shelves']);
});

for (const [name, start] of [
  ['config.json', ''],
  ['config.js', 'module.exports = '],
])
  test(`Sequelize: the options for all models may stand in ${name}`, async () => {
    const files = {
      [`config/${name}`]: `${start}{ "development": { "dialect": "sqlite", "define": { "underscored": true } } }`,
      'db.js': `
        const Sequelize = require('sequelize');
        const config = require(__dirname + '/config/${name}')[process.env.NODE_ENV];
        const sequelize = (module.exports = new Sequelize(config.database, config.user, config.password, config));
        sequelize.define('BookCopy', { pageCount: Sequelize.INTEGER });`,
      ...querying('SELECT page_count, createdAt FROM book_copies'),
    };
    assert.deepEqual(await problems(files), ['use.js unknown-column createdAt']);
  });

test('Sequelize: a column or a default that only the migrations give is there', async () => {
  const files = {
    'db.js': `${connect()} module.exports.define('book', { title: require('sequelize').TEXT });`,
    'migrations/1-books.js': `exports.up = (queryInterface, Sequelize) => queryInterface.createTable('books', {
      title: Sequelize.TEXT,
      rank: Sequelize.INTEGER,
      createdAt: { type: Sequelize.DATE, allowNull: false, defaultValue: Sequelize.fn('now') },
    });`,
    ...querying('SELECT rank FROM books', 'INSERT INTO books (title) VALUES (:title)', 'SELECT isbn FROM books'),
  };
  assert.deepEqual(await problems(files), ['use.js unknown-column isbn']);
});
