import type { Connection } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { placeKey } from '../../text/span';
import {
  baseOf,
  type BodyTerms,
  type CallTerm,
  keywordOf,
  placeOf,
  receiverOf,
  type Term,
  termsAround,
} from '../flow/terms';
import type { DriverSpec } from '../ir/driver-spec';
import { holeAt, stringOf } from '../values/text';
import type { Part } from '../values/value';
import { systemOfUrl } from './database-urls';
import { trace } from './driver-origin';
import { driversOf, type FileContext } from './file-context';
import { anchorOf, runTimeNameOf } from './symbols';

const PATH_NAMES = ['database', 'filename', 'url', 'name', 'path'];

/** The database that a call opens. Only one of SQLite's has a connection. */
export interface Opened {
  readonly dialect: Dialect | undefined;
  readonly connection: Connection | undefined;
}

/** `dbi:SQLite:shop.db` and `dbi:SQLite:dbname=shop.db;sqlite_unicode=1`. */
function fileInDataSource(name: string): string | undefined {
  const rest = /^dbi:sqlite(?:\([^()]*\))?:([^]*)/i.exec(name)?.[1];
  return rest && (/(?:^|;)(?:db|dbname|database|uri)=([^;]*)/.exec(rest)?.[1] ?? rest);
}

function fileOf(given: string): string {
  const name = fileInDataSource(given) ?? given;
  const path = name.replace(/^jdbc:sqlite:|^sqlite(?:\+\w+)?:\/\/\/?/, '');
  if (path === '' || /:memory:|mode=memory/.test(path)) return ':memory:';
  if (!path.startsWith('file:')) return path === name ? path : path.replace(/\?.*/, '');
  const decode = (escapes: string): string => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString();
  return path
    .replace(/^file:(?:\/\/(?:localhost)?(?=\/)(?:\/(?=\w:))?)?|[?#].*/g, '')
    .replace(/(?:%[\da-f]{2})+/gi, decode);
}

/** The call that a value comes straight from, seen through variables, `closing(…)` and `.cursor()`. */
function sourceCall(start: Term): Term {
  for (let term = start; ;) {
    const inner =
      term.kind === 'read'
        ? (term.value ?? term.variable.value)
        : term.kind === 'widened' || term.kind === 'changed'
          ? term.before
          : term.kind === 'call' && term.name === 'closing'
            ? term.args[0]
            : term.kind === 'call' && /^(?:cursor|createStatement)$/.test(term.name)
              ? receiverOf(term)
              : undefined;
    if (!inner || inner.start >= start.end) return term;
    term = baseOf(inner);
  }
}

const escaping = new WeakMap<BodyTerms, ReadonlySet<Term>>();

/** The values that a function returns, stores or passes on. */
function escapingValues(terms: BodyTerms): ReadonlySet<Term> {
  const { kept } = terms;
  let values = escaping.get(terms);
  if (!values) {
    const calls = terms.calls.filter(({ name }) => !/^(?:closing|read_sql\w*|to_sql)$/.test(name));
    const passed = calls.flatMap(({ args, keywords }) => [...args, ...keywords.map(({ value }) => value)]);
    escaping.set(terms, (values = new Set([...kept, ...passed].map(sourceCall))));
  }
  return values;
}

export class Connections {
  private readonly byCall = new Map<CallTerm, Opened>();
  private readonly shared = new Map<string, Connection>();

  constructor(private readonly fileContext: FileContext) {}

  openedBy(call: CallTerm, driver: DriverSpec): Opened {
    let opened = this.byCall.get(call);
    if (!opened) this.byCall.set(call, (opened = this.describe(call, driver)));
    return opened;
  }

  /** The connections that these calls of the file open. */
  among(calls: readonly CallTerm[]): Connection[] {
    const { module, localEvaluator, evaluator } = this.fileContext;
    const names = new Set(driversOf(module).flatMap((row) => row.opens ?? []));
    const found = calls.flatMap((call) => {
      if (!names.has(call.name) && !(names.size > 0 && call.callee.kind !== 'member' && call.callee.kind !== 'free'))
        return [];
      const connection = this.fileContext.attempt(() => {
        if (!trace(localEvaluator.value(call.callee)).driver) return undefined;
        const { driver, opening } = trace(evaluator.value(call));
        return driver && opening === call ? this.openedBy(call, driver).connection : undefined;
      });
      return connection ?? [];
    });
    return [...new Set(found)];
  }

  private describe(call: CallTerm, driver: DriverSpec): Opened {
    const parts = this.nameIn(call);
    const name = stringOf({ parts });
    const dialect = driver.dialect ?? systemOfUrl(name);
    if (dialect !== 'sqlite' || /^(?:libsql|https?|wss?):/.test(name)) return { dialect, connection: undefined };
    const place = placeOf(call);
    const path = fileOf(name);
    const ids = parts.flatMap((part) => (part.hole ? (runTimeNameOf(part)?.id ?? anchorOf(call)) : []));
    const fileId = path === ':memory:' ? anchorOf(call) : [path, ...ids].join(' ');
    const key = `${placeKey(place)} ${path}`;
    const connection = this.shared.get(key) ?? { place, path, fileId, local: this.staysInside(call) };
    this.shared.set(key, connection);
    return { dialect, connection };
  }

  private nameIn(call: CallTerm): readonly Part[] {
    const { evaluator } = this.fileContext;
    const argument = call.args[0] ?? keywordOf(call, ...PATH_NAMES);
    if (!argument) return call.keywords.length > 0 ? [holeAt(call)] : [];
    return evaluator.in(undefined, () => {
      const value = evaluator.value(argument);
      const field =
        value.kind === 'fields' ? PATH_NAMES.map((name) => value.fields.get(name)).find(Boolean) : undefined;
      return evaluator.parts(field?.value ?? argument);
    });
  }

  private staysInside(call: CallTerm): boolean {
    if (call.module !== this.fileContext.module) return false;
    // A function that is run again for one of its callers makes a copy of the call.
    const terms = termsAround(call);
    const first = terms.calls.find(({ start, end }) => start === call.start && end === call.end);
    return first?.context.routine !== undefined && !escapingValues(terms).has(first);
  }
}
