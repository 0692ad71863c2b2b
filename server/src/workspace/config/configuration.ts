import { findNodeAtLocation, getNodeValue, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { dirname, isAbsolute } from 'node:path';
import { RULES } from '../../rules/index';
import type { Rule, Severity } from '../../rules/shared/rule';
import { code } from '../../rules/shared/wording';
import type { Dialect } from '../../sql/dialect';
import { isSystemError } from '../../text/errors';
import { isWithin } from '../../text/paths';
import type { Place } from '../../text/span';
import { kindsOf, sourceTypeOf } from '../files/file-kinds';
import { expandGlob, matcher } from '../files/globs';
import { type Complain, type KeyPath, readSettings, type Settings } from './settings';

/** The settings in force for one file. */
export interface FileSettings {
  /** The configured databases and DDL files. Undefined when the schema is left to discovery. */
  readonly sources?: ReadonlySet<string>;
  readonly dialect?: Dialect;
  readonly sqliteVersion?: string;
  readonly severities: Readonly<Record<string, Severity | 'off'>>;
  readonly excluded: boolean;
  /** The nearest rowcall.json. */
  readonly configurationFile?: string;
}

export interface ConfigurationProblem {
  /** Where it is in a rowcall.json, or else whose fault it is. */
  readonly place: Place | 'settings' | 'command line';
  readonly message: string;
}

/** What comes from outside the workspace's files. Flags win over rowcall.json, and that over the editor's settings. */
export interface Options {
  readonly settings?: unknown;
  readonly flags?: {
    readonly folder: string;
    readonly databases: readonly string[];
    readonly schema: readonly string[];
  };
  readonly isolated?: boolean;
}

interface Layer {
  readonly applies: (path: string) => boolean;
  readonly excludes?: (path: string) => boolean;
  readonly settings: Settings;
  readonly sources?: ReadonlySet<string>;
  readonly file?: string;
}

export function isEnabled(rule: Rule, { severities }: FileSettings): boolean {
  return (severities[rule.code] ?? (rule.offByDefault ? 'off' : rule.severity)) !== 'off';
}

/** Files with the same rules share one list, so that it is sorted into hooks once. */
const ruleLists = new Map<string, Rule[]>();

/** A rule that is off still claims its SQLite errors, or `compile-error` would report them instead. */
export function rulesFor(settings: FileSettings): Rule[] {
  const rules = RULES.filter((rule) => 'explain' in rule || isEnabled(rule, settings));
  const key = rules.map(({ code }) => code).join();
  if (!ruleLists.has(key)) ruleLists.set(key, rules);
  return ruleLists.get(key) ?? rules;
}

export class Configuration {
  readonly problems: ConfigurationProblem[] = [];
  readonly databases = new Set<string>();
  readonly schemaFiles = new Set<string>();
  readonly isolated: boolean;
  private readonly layers: Layer[] = [];
  private readonly known = new Map<string, FileSettings>();

  constructor(root: string, files: ReadonlyMap<string, string>, { settings, flags, isolated = false }: Options) {
    this.isolated = isolated;
    const complainOf =
      (place: 'settings' | 'command line'): Complain =>
      (_, message) =>
        void this.problems.push({ place, message });
    if (settings) this.add(root, readSettings(settings, complainOf('settings')), complainOf('settings'), () => true);
    for (const [path, text] of [...files].sort(([a], [b]) => a.length - b.length)) this.addFile(root, path, text);
    if (flags)
      this.add(
        flags.folder,
        { databases: flags.databases, schema: flags.schema },
        complainOf('command line'),
        () => true,
      );
  }

  for(path: string): FileSettings {
    const known = this.known.get(path);
    if (known) return known;
    const settings = this.layers.reduce<FileSettings>(
      (before, { applies, excludes, settings: own, sources, file }) =>
        applies(path)
          ? {
              sources: sources ?? before.sources,
              dialect: own.dialect ?? before.dialect,
              sqliteVersion: own.sqliteVersion ?? before.sqliteVersion,
              severities: { ...before.severities, ...own.rules },
              excluded: before.excluded || excludes?.(path) === true,
              configurationFile: file ?? before.configurationFile,
            }
          : before,
      { severities: {}, excluded: false },
    );
    this.known.set(path, settings);
    return settings;
  }

  private addFile(root: string, file: string, text: string): void {
    const errors: ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [error] = errors;
    if (error) {
      const what = printParseErrorCode(error.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      const place = { file, start: error.offset, end: error.offset + error.length };
      this.problems.push({ place, message: `This is not valid JSON (${what}), so none of these settings apply.` });
    }
    const complain: Complain = (at, message, isKey) => {
      const value = tree && findNodeAtLocation(tree, [...at]);
      const { offset = 0, length = 0 } =
        (isKey ? value?.parent?.children?.[0] : (value ?? (tree && findNodeAtLocation(tree, at.slice(0, -1))))) ?? {};
      this.problems.push({ place: { file, start: offset, end: offset + length }, message });
    };
    const folder = dirname(file);
    const settings = tree && !error ? readSettings(getNodeValue(tree), complain) : {};
    this.add(folder, settings, complain, (path) => isWithin(folder, isAbsolute(path) ? path : root), [], file);
  }

  private add(
    folder: string,
    settings: Settings,
    complain: Complain,
    applies: Layer['applies'],
    at: KeyPath = [],
    file?: string,
  ): void {
    const expand = (key: 'databases' | 'schema', isWanted: (path: string) => boolean): string[] =>
      (settings[key] ?? []).flatMap((glob, index) => {
        let reason = 'there is no such file';
        try {
          const paths = expandGlob(folder, glob, isWanted);
          if (paths.length > 0) return paths;
        } catch (error) {
          if (!isSystemError(error)) throw error;
          reason = error.message;
        }
        complain(
          [...at, key, index],
          `The ${key === 'schema' ? 'schema' : 'database'} ${code(glob)} can't be used: ${reason}.`,
        );
        return [];
      });
    const databases = expand('databases', (path) => kindsOf(path).includes('database'));
    const schema = expand('schema', (path) => sourceTypeOf(path) !== undefined);
    for (const path of databases) this.databases.add(path);
    for (const path of schema) (kindsOf(path).includes('database') ? this.databases : this.schemaFiles).add(path);
    const isConfigured = !!settings.databases?.length || !!settings.schema?.length;
    const sources = isConfigured ? new Set([...databases, ...schema]) : undefined;
    this.layers.push({
      applies,
      excludes: settings.exclude && matcher(folder, settings.exclude),
      settings,
      sources,
      file,
    });
    for (const override of settings.overrides ?? []) {
      const isMatch = matcher(folder, override.files);
      this.add(folder, override.settings, complain, (path) => applies(path) && isMatch(path), override.at);
    }
  }
}
