import { type Module, sourceOf } from '../../../analysis/flow/terms';
import { type Declarations, nearestTo } from './declarations';

/** The names that TypeORM gives where the code gives none. */
export interface Naming {
  /** The project has a strategy of its own, so any name may be different. */
  readonly isUnknown?: boolean;
  /** What stands before the name of each table. */
  readonly prefix: string;
  /** `embeddedIn` are the prefixes of the embedded objects that hold the property. */
  column(property: string, given: string | undefined, embeddedIn: readonly string[]): string;
  /** The column that refers to another table, from the name of the relation or table and that of the key. */
  joinColumn(owner: string, key: string): string;
}

const CONFIGURES = /^(?=[^]*[tT]ype[oO]rm)[^]*?\b(?:namingStrategy|entityPrefix)\s*:/;

export const snakeCase = (name: string): string =>
  name.replace(/(?<=[A-Z])(?=[A-Z][a-z])|(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase();

const camelCase = (name: string): string =>
  name.replace(/^[A-Z]/, (letter) => letter.toLowerCase()).replace(/[\s_-](\w)/g, (_, letter: string) => letter.toUpperCase());

const DEFAULT: Naming = {
  prefix: '',
  column(property, given, embeddedIn) {
    const name = given ?? property;
    if (embeddedIn.length === 0) return name;
    return camelCase(embeddedIn.join('_')) + name.charAt(0).toUpperCase() + name.slice(1).toLowerCase();
  },
  joinColumn: (owner, key) => camelCase(`${owner}_${key}`),
};

/** `SnakeNamingStrategy`, from the package typeorm-naming-strategies. */
const SNAKE: Naming = {
  prefix: '',
  column: (property, given, embeddedIn) => snakeCase([...embeddedIn, ''].join('_')) + (given ?? snakeCase(property)),
  joinColumn: (owner, key) => snakeCase(`${owner}_${key}`),
};

export function namingFor(read: Declarations, home: Module): Naming {
  const files = read.evaluator.moduleGraph.matching(CONFIGURES).map((module) => ({ module }));
  const module = nearestTo(home, files)[0]?.module;
  if (!module) return DEFAULT;
  const strategy = /\bnamingStrategy\s*:\s*(?:new\s+)?(\w+)/.exec(module.text)?.[1] ?? 'DefaultNamingStrategy';
  const made = module.terms.calls.find(({ callee }) => sourceOf(callee) === strategy);
  const isSnake = strategy === 'SnakeNamingStrategy' && read.value(made?.callee)?.kind !== 'class';
  const prefix = /\bentityPrefix\s*:\s*(?:["'](\w*)["']|\S)/.exec(module.text);
  const isUnknown = (!isSnake && strategy !== 'DefaultNamingStrategy') || (!!prefix && prefix[1] === undefined);
  return { ...(isSnake ? SNAKE : DEFAULT), prefix: prefix?.[1] ?? '', isUnknown };
}
