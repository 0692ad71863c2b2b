import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../../support/project';
import { assertSameAsReal } from './real-orm';

const start = (options: string) => `
  const { DataSource } = require('typeorm');
  await new DataSource({ type: 'better-sqlite3', database: 'real.db', ${options} }).initialize();`;
const SYNCHRONIZE = start(`entities: ['entities/*.js'], synchronize: true`);

test('TypeORM: entities give the tables that TypeORM makes', () =>
  assertSameAsReal(
    {
      'base.ts': `
        import { BaseEntity, Column, CreateDateColumn, DeleteDateColumn, PrimaryGeneratedColumn, VersionColumn } from 'typeorm';
        export abstract class Stamped extends BaseEntity {
          @PrimaryGeneratedColumn() id: number;
          @CreateDateColumn({ name: 'made_at' }) madeAt: Date;
          @DeleteDateColumn() goneAt: Date;
          @VersionColumn() version: number;
        }
        export class Address {
          @Column() postCode: string;
          @Column({ nullable: true }) town: string;
        }`,
      'entities/keeper.ts': `
        import { Column, Entity, Index, JoinColumn, JoinTable, ManyToMany, OneToMany, OneToOne, Unique } from 'typeorm';
        import { Address, Stamped } from '../base';
        import { Animal, HTTPFeed } from './animals';
        @Entity()
        @Unique(['name', 'shift'])
        export class ZooKeeper extends Stamped {
          @Column('varchar', { length: 40 }) name: string;
          @Column({ type: 'int', default: 1 }) shift: number;
          @Index({ unique: true }) @Column({ name: 'e_mail', nullable: true }) email: string;
          @Column({ default: () => 'CURRENT_TIMESTAMP' }) hired: Date;
          @Column() active: boolean = true;
          nickname: string;
          @Column(() => Address) home: Address;
          @Column(() => Address, { prefix: false }) work: Address;
          @OneToMany(() => Animal, (animal) => animal.keeper) animals: Animal[];
          @OneToOne(() => HTTPFeed) @JoinColumn() feed: object;
          @ManyToMany(() => Animal) @JoinTable() bestFriends: Animal[];
          @ManyToMany(() => ZooKeeper) @JoinTable() mentors: ZooKeeper[];
          @ManyToMany('HTTPFeed')
          @JoinTable({ name: 'watches', joinColumn: { name: 'who' }, inverseJoinColumn: { name: 'what', referencedColumnName: 'url' } })
          watched: object[];
        }`,
      'entities/animals.ts': `
        import * as orm from 'typeorm';
        import { ChildEntity, Column as Field, Entity, JoinColumn, ManyToOne, PrimaryColumn, TableInheritance } from 'typeorm';
        import { ZooKeeper } from './keeper';
        @Entity({ name: 'beasts' })
        @TableInheritance({ column: { type: 'varchar', name: 'species' } })
        export class Animal {
          @orm.PrimaryGeneratedColumn('uuid', { name: 'tag' }) code: string;
          @ManyToOne(() => ZooKeeper, (keeper) => keeper.animals, { nullable: false, onDelete: 'CASCADE' }) keeper: object;
          @Field({ nullable: true }) vetId: number;
          @ManyToOne(() => ZooKeeper) vet: object;
        }
        @ChildEntity()
        export class Owl extends Animal {
          @Field() wingspan: number;
        }
        @Entity()
        export class HTTPFeed {
          @PrimaryColumn() id: number;
          @Field({ unique: true }) url: string;
          @ManyToOne(() => Animal) @JoinColumn({ name: 'shows' }) animal: Animal;
        }
        @Entity('meals')
        export class Meal {
          @PrimaryColumn() day: string;
          @PrimaryColumn() hour: number;
        }`,
      'entities/trees.ts': `
        import { Entity, EntitySchema, PrimaryGeneratedColumn, Tree, TreeChildren, TreeParent } from 'typeorm';
        ${['closure-table', 'nested-set', 'materialized-path']
          .map(
            (kind, index) => `@Entity() @Tree('${kind}') export class Area${index} {
              @PrimaryGeneratedColumn() id: number;
              @TreeParent() parent: object;
              @TreeChildren() children: object[];
            }`,
          )
          .join('\n')}
        export const School = new EntitySchema({ name: 'School', tableName: 'schools', columns: { code: { type: String, primary: true } } });
        export const Visit = new EntitySchema({
          name: 'SchoolVisit',
          columns: { id: { type: Number, primary: true, generated: true }, at: { type: Date, createDate: true }, size: { type: 'int', nullable: true } },
          relations: {
            meal: { type: 'many-to-one', target: 'School' },
            guides: { type: 'many-to-many', target: 'School', joinTable: true },
          },
        });`,
    },
    SYNCHRONIZE,
  ));

test('TypeORM: migrations give the tables that TypeORM makes', () =>
  assertSameAsReal(
    {
      'migrations/b.ts': `
        import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
        export class Pens1700000000000 implements MigrationInterface {
          async up(runner: QueryRunner) {
            await runner.query('CREATE TABLE zones (id integer PRIMARY KEY NOT NULL)');
            await runner.createTable(new Table({
              name: 'pens',
              columns: [
                { name: 'id', type: 'integer', isPrimary: true, isGenerated: true, generationStrategy: 'increment' },
                { name: 'label', type: 'varchar', isUnique: true },
                { name: 'size', type: 'int', default: 1 },
                { name: 'old', type: 'text', isNullable: true },
              ],
            }), true);
          }
          async down(runner: QueryRunner) { await runner.dropTable('pens'); }
        }`,
      'migrations/a.ts': `
        import { type MigrationInterface, type QueryRunner, TableColumn, TableForeignKey, TableIndex } from 'typeorm';
        export class Zones1700000000001 implements MigrationInterface {
          async up(queryRunner: QueryRunner) {
            await queryRunner.addColumns('pens', [new TableColumn({ name: 'zone', type: 'int', isNullable: true })]);
            await queryRunner.createForeignKey('pens', new TableForeignKey({ columnNames: ['zone'], referencedTableName: 'zones', referencedColumnNames: ['id'] }));
            await queryRunner.dropColumn(await queryRunner.getTable('pens'), 'old');
            await queryRunner.changeColumn('pens', 'size', new TableColumn({ name: 'area', type: 'real', isNullable: true }));
            await queryRunner.createIndex('pens', new TableIndex({ columnNames: ['zone', 'area'], isUnique: true }));
          }
          async down() {}
        }`,
    },
    start(`migrations: ['migrations/*.js'], migrationsRun: true`),
  ));

const project = (strategy: string, ...queries: string[]) => ({
  'source.ts': `
    import { DataSource } from 'typeorm';
    import { SnakeNamingStrategy } from 'typeorm-naming-strategies';
    export const source = new DataSource({ type: 'sqlite', ${strategy} });
    ${queries.map((sql) => `source.manager.query('${sql}');`).join('\n')}`,
  'entities.ts': `
    import { Column, Entity, ManyToOne, PrimaryColumn } from 'typeorm';
    import { Audited } from 'some-package';
    @Entity('zones') export class Zone extends Audited { @PrimaryColumn() id: number; }
    @Entity('pens') export class Pen { @PrimaryColumn() penCode: string; @ManyToOne(() => Zone) inZone: Zone; }`,
});

test('TypeORM: a base class from a package leaves only its table open', async () => {
  const files = project('', 'SELECT editor FROM zones', 'SELECT inZoneId, inZone FROM pens', 'SELECT 1 FROM cages');
  assert.deepEqual(await problems(files), ['source.ts unknown-column inZone', 'source.ts unknown-table cages']);
});

test('TypeORM: the snake-case strategy is followed, and any other leaves the columns open', async () => {
  const query = 'SELECT pen_code, in_zone_id, penCode FROM pens';
  assert.deepEqual(await problems(project('namingStrategy: new SnakeNamingStrategy()', query)), [
    'source.ts unknown-column penCode',
  ]);
  assert.deepEqual(await problems(project('namingStrategy: new OurStrategy()', query)), []);
});
