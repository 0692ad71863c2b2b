import type { ClassTerm, Module, Term } from '../../../analysis/flow/terms';
import { HOLE } from '../../../sql/tokens';
import type { ColumnModel, KeyModel, Name, TableModel } from '../ddl';
import {
  attributesOf,
  basesOf,
  haveRunTimeFields,
  lineageOf,
  metaClassesOf,
  namedAfter,
  ownAttributes,
  ownValue,
  placeOfName,
} from './classes';
import { type Declarations, lastOf, optionOf } from './declarations';
import { contribFields, type Field, plainField, readField } from './django-fields';
import { appLabelOf, userModelOf } from './django-settings';

const MODEL_BASE = /^django\.(?:db|contrib\.gis\.db)\.models(?:\.base)?\.Model$/;
const CONTRIB_MODEL = /^django\.contrib\.(\w+)\.(?:models|base_user)\.(\w+)$/;
/** The models of `django.contrib` whose tables are not named after their app. */
const CONTRIB_TABLES: Readonly<Record<string, string>> = {
  contenttypes_contenttype: 'django_content_type',
  sessions_session: 'django_session',
  sites_site: 'django_site',
  admin_logentry: 'django_admin_log',
  flatpages_flatpage: 'django_flatpage',
  redirects_redirect: 'django_redirect',
};

/** The model that a relation leads to. HOLE stands for what isn't known of it. */
interface Target {
  readonly name: string;
  readonly table: string;
  readonly keyType: string;
}

type ColumnField = Extract<Field, { kind: 'column' }>;

const isColumn = (field: Field): field is ColumnField => field.kind === 'column';

/** Reads Django's models. */
export class DjangoModels {
  private readonly knownFields = new Map<ClassTerm, Field[]>();

  constructor(private readonly code: Declarations) {}

  /** The model's table and its join tables. None for any other class, and for an abstract model or a proxy. */
  tablesOf(term: ClassTerm): TableModel[] {
    const { code } = this;
    if (!this.isModel(term) || this.isAbstract(term) || code.flagOf(this.option(term, 'proxy'))) return [];
    const name = namedAfter(term, this.tableName(term));
    const fields = this.fieldsOf(term);
    const columnsFor = (names: readonly string[] | undefined): string[] =>
      (names ?? [HOLE]).map(
        (each) =>
          fields.filter(isColumn).find((field) => [field.name, field.column.name.text].includes(each))?.column.name
            .text ?? HOLE,
      );
    const keys = [
      ...fields.flatMap((field): KeyModel[] =>
        field.kind === 'composite-key' ? [{ kind: 'primary', columns: columnsFor(field.fields) }] : [],
      ),
      ...this.uniqueSets(term).map((names): KeyModel => ({ kind: 'unique', columns: columnsFor(names) })),
    ];
    const isKnown = (path: string): boolean => MODEL_BASE.test(path) || CONTRIB_MODEL.test(path);
    const isOpen =
      !this.ownClasses(term)
        .flatMap((each) => this.librariesOf(each))
        .every(isKnown) ||
      fields.some((field) => isColumn(field) && field.isForeign && !field.target) ||
      haveRunTimeFields(this.ownClasses(term)) ||
      this.isUnmanaged(term);
    const columns = fields.filter(isColumn).map((field) => this.columnOf(field, term));
    return [
      { name, columns, keys: keys.filter((key) => !key.columns.includes(HOLE)), isOpen },
      ...fields.flatMap((field) => (field.kind === 'many' ? [this.joinTable(field, term, name)] : [])),
    ];
  }

  /** Its table is made by other means, and may have more columns than it lists. */
  isUnmanaged(term: ClassTerm): boolean {
    return this.code.flagOf(this.option(term, 'managed')) === false;
  }

  private librariesOf(term: ClassTerm): string[] {
    const { libraries } = lineageOf(this.code, term);
    return basesOf(this.code, term)
      .flatMap((base) => (base.kind === 'class' ? [] : this.code.pathOf(base)))
      .filter((path) => libraries.includes(path));
  }

  private isModel(term: ClassTerm): boolean {
    const { code } = this;
    const { classes, libraries } = lineageOf(code, term);
    if (
      libraries.some(
        (path) => MODEL_BASE.test(path) || (CONTRIB_MODEL.test(path) && !/Manager$|^AnonymousUser$/.test(lastOf(path))),
      )
    )
      return true;
    // A base from another package, such as `TimeStampedModel`, is known by the fields below it.
    return (
      libraries.some((path) => !path.startsWith('django.')) &&
      attributesOf(classes).some(
        ({ value }) =>
          value?.kind === 'call' && /^django\.db\.models\.\w+(?:Field|Key)$/.test(code.describe(value).path),
      )
    );
  }

  private isAbstract(term: ClassTerm): boolean {
    return this.code.flagOf(ownValue(metaClassesOf(this.code, term)[0], 'abstract')) === true;
  }

  /** A model without a Meta of its own takes that of an abstract parent. */
  private option(term: ClassTerm, name: string): Term | undefined {
    const metas = this.ownClasses(term)
      .map((each) => metaClassesOf(this.code, each))
      .find(({ length }) => length > 0);
    return this.code.given(metas?.map((meta) => ownValue(meta, name)).find(Boolean));
  }

  /** The class and the abstract models whose fields go into its table, each before its bases. */
  private ownClasses(term: ClassTerm): ClassTerm[] {
    const own = new Set([term]);
    for (const each of own)
      for (const base of basesOf(this.code, each))
        if (base.kind === 'class' && !this.hasTable(base.term)) own.add(base.term);
    return lineageOf(this.code, term).classes.filter((each) => own.has(each));
  }

  private hasTable(term: ClassTerm): boolean {
    return this.isModel(term) && !this.isAbstract(term);
  }

  private tableName(term: ClassTerm): string {
    const { code } = this;
    const proxied = code.flagOf(this.option(term, 'proxy')) ? this.parentsOf(term)[0] : undefined;
    const label = (): string => code.textOf(this.option(term, 'app_label')) ?? appLabelOf(code, term.module);
    return proxied?.table ?? code.textOf(this.option(term, 'db_table')) ?? `${label()}_${term.node.name.toLowerCase()}`;
  }

  /** The models with tables of their own that it extends. */
  private parentsOf(term: ClassTerm): Target[] {
    return this.ownClasses(term)
      .flatMap((each) => basesOf(this.code, each))
      .flatMap((base) => {
        if (base.kind === 'class') return this.hasTable(base.term) ? this.targetOfClass(base.term) : [];
        const [, app, name = ''] = CONTRIB_MODEL.exec(this.code.pathOf(base)) ?? [];
        return app && !/^Abstract|Mixin$/.test(name) ? this.targetNamed(`${app}.${name}`, term) : [];
      });
  }

  private fieldsOf(term: ClassTerm): Field[] {
    const fields = this.knownFields.get(term) ?? this.readFields(term);
    this.knownFields.set(term, fields);
    return fields;
  }

  private readFields(term: ClassTerm): Field[] {
    const { code } = this;
    const place = placeOfName(term);
    const classes = this.ownClasses(term);
    const winners = attributesOf(classes.filter((each) => this.isModel(each)));
    // Django orders fields by when they are created, which is the order of the classes' definitions.
    const defined = classes.toReversed().sort((a, b) => (a.module === b.module ? a.start - b.start : 0));
    const declared = defined
      .flatMap(ownAttributes)
      .filter(({ name, owner }) => winners.some((winner) => winner.name === name && winner.owner === owner))
      .flatMap((attribute) => readField(code, attribute) ?? []);
    const inherited = classes
      .flatMap((each) => this.librariesOf(each))
      .flatMap((path) => (CONTRIB_MODEL.test(path) ? (contribFields(lastOf(path), place) ?? []) : []))
      .filter(
        ({ name }, index, all) =>
          !winners.some((winner) => winner.name === name) && all.findIndex((each) => each.name === name) === index,
      );
    const hasKey = declared.some(
      (field) => field.kind === 'composite-key' || (isColumn(field) && field.column.primaryKey),
    );
    const ownLink = declared.find((field) => isColumn(field) && field.isParentLink);
    const links = (ownLink ? [] : this.parentsOf(term)).map(({ name, table, keyType }, index) => {
      const primaryKey = index === 0 && !hasKey;
      return plainField(`${name}_ptr_id`, place, keyType, { primaryKey, unique: !primaryKey, references: { table } });
    });
    const id =
      hasKey || ownLink || links.length > 0
        ? []
        : [plainField('id', place, 'integer', { primaryKey: true, autoincrement: true })];
    const order = this.option(term, 'order_with_respect_to') ? [plainField('_order', place, 'integer')] : [];
    const asKey = (field: Field): Field =>
      field === ownLink && !hasKey && isColumn(field)
        ? { ...field, column: { ...field.column, primaryKey: true, unique: false } }
        : field;
    return [...id, ...inherited, ...links, ...declared.map(asKey), ...order];
  }

  private columnOf({ column, target, hasOwnTargetField }: ColumnField, model: ClassTerm): ColumnModel {
    if (!target) return column;
    const { table, keyType } = this.foreignKeyTargetOf(target, model);
    const type = hasOwnTargetField ? '' : keyType;
    // A key of unknown type may be an integer, which numbers itself.
    return {
      ...column,
      type,
      references: { table },
      defaultValue: column.primaryKey && !type ? HOLE : column.defaultValue,
    };
  }

  private uniqueSets(term: ClassTerm): (string[] | undefined)[] {
    const { code } = this;
    const together = this.option(term, 'unique_together');
    const { items } = code.itemsOf(together);
    const constraints = code.itemsOf(this.option(term, 'constraints')).items.flatMap((item) => {
      const call = code.callOf(item);
      return call?.name === 'UniqueConstraint' && !optionOf(call, 'condition') ? (optionOf(call, 'fields') ?? []) : [];
    });
    return [...(together && code.isText(items[0]) ? [together] : items), ...constraints].map((set) =>
      code.textsOf(set),
    );
  }

  private joinTable(field: Extract<Field, { kind: 'many' }>, model: ClassTerm, table: Name): TableModel {
    const { place } = field;
    const from = this.targetOfClass(model);
    const to =
      typeof field.target === 'string'
        ? this.targetNamed(field.target, model)
        : this.foreignKeyTargetOf(field.target, model);
    const link = (prefix: string, { name, keyType, table: parent }: Target): ColumnModel => ({
      name: { text: `${from.name === to.name ? prefix : ''}${name}_id`, place },
      type: keyType,
      notNull: true,
      references: { table: parent },
    });
    const links = [link('from_', from), link('to_', to)];
    return {
      name: { text: field.table ?? `${table.text}_${field.name}`, place },
      columns: [
        { name: { text: 'id', place }, type: 'integer', notNull: true, primaryKey: true, autoincrement: true },
        ...links,
      ],
      keys: [{ kind: 'unique', columns: links.map(({ name }) => name.text) }],
    };
  }

  private targetOfClass(term: ClassTerm): Target {
    const name = term.node.name.toLowerCase();
    // A model's key may lead back to it: `OneToOneField("self", primary_key=True)`.
    const found = this.code.evaluator.once(term.node, () => {
      const key = this.fieldsOf(term)
        .filter(isColumn)
        .find(({ column }) => column.primaryKey);
      return { name, table: this.tableName(term), keyType: key ? this.columnOf(key, term).type : '' };
    });
    return found ?? { name, table: HOLE, keyType: '' };
  }

  private foreignKeyTargetOf(term: Term, model: ClassTerm): Target {
    const { code } = this;
    const value = code.evaluator.value(term);
    if (value.kind === 'class') return this.targetOfClass(value.term);
    const path = code.pathOf(value);
    if (/\.(?:AUTH_USER_MODEL|get_user_model\(\))$/.test(path)) return this.targetNamed(userModelOf(code), model);
    const [, app, name] = CONTRIB_MODEL.exec(path) ?? [];
    if (app) return this.targetNamed(`${app}.${name}`, model);
    if (value.kind === 'text') return this.targetNamed(code.textOf(term) ?? HOLE, model);
    return { name: /\.([A-Z]\w*)$/.exec(path)?.[1]?.toLowerCase() ?? HOLE, table: HOLE, keyType: '' };
  }

  /** For `"self"`, `"Kiln"` and `"pottery.Kiln"`. */
  private targetNamed(label: string, model: ClassTerm): Target {
    if (label === 'self') return this.targetOfClass(model);
    const { moduleGraph } = this.code.evaluator;
    const [name = HOLE, app] = label.toLowerCase().split('.').reverse();
    const isOwnApp = app === undefined || app === appLabelOf(this.code, model.module).toLowerCase();
    const specifiers = isOwnApp ? ['.models', '.'] : [`${app}.models`, `..${app}.models`];
    const classIn = (module: Module | undefined): ClassTerm | undefined => {
      const term = [...(module?.scope.variables ?? [])].find(([each]) => each.toLowerCase() === name)?.[1].value;
      const value = term && this.code.evaluator.value(term);
      return value?.kind === 'class' ? value.term : undefined;
    };
    const found =
      (isOwnApp ? classIn(model.module) : undefined) ??
      specifiers.map((each) => classIn(moduleGraph.resolve(model.module, each))).find(Boolean);
    if (found) return this.targetOfClass(found);
    const table = app === 'auth' ? `auth_${name}` : CONTRIB_TABLES[`${app}_${name}`];
    return { name, table: table ?? HOLE, keyType: table && name !== 'session' ? 'integer' : '' };
  }
}
