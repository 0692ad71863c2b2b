import { ruleNamed, RULES } from '../../rules/index';
import { SEVERITIES, type Severity } from '../../rules/shared/rule';
import { code, didYouMean, listOf } from '../../rules/shared/wording';
import { type Dialect, DIALECTS } from '../../sql/dialect';
import { nearestNames } from '../../sql/similar';

/** The keys of rowcall.json and of the `rowcall.*` settings. An absent key leaves the choice to an earlier layer. */
export interface Settings {
  databases?: readonly string[];
  schema?: readonly string[];
  dialect?: Dialect;
  sqliteVersion?: string;
  rules?: Readonly<Record<string, Severity | 'off'>>;
  exclude?: readonly string[];
  overrides?: readonly Override[];
}

export interface Override {
  readonly files: readonly string[];
  readonly settings: Settings;
  readonly at: KeyPath;
}

export type KeyPath = readonly (string | number)[];

/** `isKey`: the fault is in the name, not in its value. */
export type Complain = (at: KeyPath, message: string, isKey?: boolean) => void;

export const SETTING_KEYS = [
  'databases',
  'schema',
  'dialect',
  'sqliteVersion',
  'rules',
  'exclude',
  'overrides',
] as const;

const LEVELS = [...SEVERITIES, 'off'] as const;
const DIALECT_ALIASES: Readonly<Record<string, Dialect>> = {
  postgres: 'postgresql',
  mariadb: 'mysql',
  mssql: 'sqlserver',
  oracle: 'other',
  db2: 'other',
};

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const shown = (value: unknown): string => code(JSON.stringify(value));

function readStrings(value: unknown, at: KeyPath, complain: Complain): string[] | undefined {
  const list: unknown[] = Array.isArray(value) ? value : [value];
  const strings = list.filter((each): each is string => typeof each === 'string' && each !== '');
  if (strings.length < list.length)
    complain(at, `${code(String(at.at(-1)))} must be a list of paths, such as ["data/app.db"], not ${shown(value)}.`);
  return strings.length > 0 ? strings : undefined;
}

function readChoice<T extends string>(
  value: unknown,
  choices: readonly T[],
  at: KeyPath,
  complain: Complain,
): T | undefined {
  const choice = choices.find((each) => each === value);
  if (!choice)
    complain(at, `${code(String(at.at(-1)))} must be ${listOf(choices.map(code), 'or')}, not ${shown(value)}.`);
  return choice;
}

function readRules(value: unknown, at: KeyPath, complain: Complain): Settings['rules'] {
  if (!isObject(value)) return void complain(at, '`rules` must be an object from rule codes to severities.');
  const levels = Object.entries(value).flatMap(([name, wanted]) => {
    if (!ruleNamed(name)) {
      complain(
        [...at, name],
        `There is no rule ${code(name)}.${didYouMean(
          nearestNames(
            name,
            RULES.map((rule) => rule.code),
          ),
        )}`,
        true,
      );
      return [];
    }
    const level = readChoice(wanted, LEVELS, [...at, name], complain);
    return level ? [[name, level] as const] : [];
  });
  return Object.fromEntries(levels);
}

function readOverrides(value: unknown, at: KeyPath, complain: Complain): Override[] | undefined {
  if (isObject(value)) {
    return Object.entries(value).map(([glob, inner]) => ({
      files: [glob],
      settings: readSettings(inner, complain, [...at, glob]),
      at: [...at, glob],
    }));
  }
  if (!Array.isArray(value))
    return void complain(at, '`overrides` must be a list of objects, each with `files` and the settings for them.');
  return value.flatMap((entry: unknown, index) => {
    const here = [...at, index];
    const { files: globs, ...rest } = isObject(entry) ? entry : {};
    if (globs === undefined) complain(here, 'An override needs `files`: the globs that it applies to.');
    const files = globs === undefined ? undefined : readStrings(globs, [...here, 'files'], complain);
    return files ? { files, settings: readSettings(rest, complain, here), at: here } : [];
  });
}

/** Takes what is right, and complains of each key or value that is not. */
export function readSettings(value: unknown, complain: Complain, path: KeyPath = []): Settings {
  const settings: Settings = {};
  if (!isObject(value)) complain(path, 'The settings must be an object.');
  for (const [key, given] of isObject(value) ? Object.entries(value) : []) {
    const at = [...path, key];
    // `rowcall.trace.server` belongs to the language client.
    if (given === null || given === '' || key === '$schema' || (key === 'trace' && path.length === 0)) continue;
    if (key === 'databases' || key === 'schema' || key === 'exclude') settings[key] = readStrings(given, at, complain);
    else if (key === 'rules') settings.rules = readRules(given, at, complain);
    else if (key === 'overrides' && path.length === 0) settings.overrides = readOverrides(given, at, complain);
    else if (key === 'dialect') {
      const name = typeof given === 'string' ? given.toLowerCase() : given;
      const alias = Object.entries(DIALECT_ALIASES).find(([other]) => other === name)?.[1];
      const dialect = alias ?? readChoice(name, [...DIALECTS, 'auto'], at, complain);
      if (dialect !== 'auto') settings.dialect = dialect;
    } else if (key === 'sqliteVersion') {
      if (typeof given === 'string' && /^3\.\d+(?:\.\d+){0,2}$/.test(given)) settings.sqliteVersion = given;
      else complain(at, `\`sqliteVersion\` must be a version in quotes, such as "3.35.0", not ${shown(given)}.`);
    } else {
      const advice =
        didYouMean(nearestNames(key, SETTING_KEYS)) || ` The settings are ${listOf(SETTING_KEYS.map(code))}.`;
      complain(
        at,
        `There is no setting ${code(key)}${key === 'overrides' ? ' inside an override.' : `.${advice}`}`,
        true,
      );
    }
  }
  return settings;
}
