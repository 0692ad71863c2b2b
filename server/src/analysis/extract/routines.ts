import type { CallContext, Module, RoutineInfo } from '../flow/terms';
import type { Routine } from '../../snippet/snippet';

const MIGRATING_NAME =
  /migrat|upgrad|downgrad|(?:update|patch|evolve|convert)_?(?:db|database|schema)|schema_?update|^(?:up|down)$|(?:^|_|from)v?\d+_?to_?v?\d+|to_?v(?:ersion)?_?\d+$/i;
const READS_VERSION =
  /user_version(?!\s*=\s*[\w{%$"'`])|(?:schema|db|database)_?version\s*<|>=?\s*[\w.]*schema_?version/i;
const INSPECTS_AND_ALTERS = [/\btable_x?info\b|\bsqlite_(?:master|schema)\b/i, /\balter\s+table\b/i];

/** Tells which of a file's functions bring an old schema up to date. */
export class Routines {
  private readonly described = new Map<RoutineInfo, Routine>();
  private readonly callers = new Map<string, CallContext[]>();

  constructor(private readonly module: Module) {
    for (const { name, context, callee } of module.terms.calls) {
      if (callee.kind === 'member' && callee.object.kind !== 'self') continue;
      const contexts = this.callers.get(name);
      if (contexts) contexts.push(context);
      else this.callers.set(name, [context]);
    }
  }

  of({ routine, migration }: CallContext): Routine | undefined {
    const described = routine && this.describe(routine, 0);
    if (!migration || described?.migrates) return described;
    return { name: '', span: migration, ...described, migrates: true };
  }

  private describe(info: RoutineInfo, depth: number): Routine {
    let routine = this.described.get(info);
    if (routine) return routine;
    const { name, start, end } = info;
    // Functions that call each other find this entry, which ends the search.
    this.described.set(info, (routine = { name, span: { start, end }, migrates: false }));
    const code = this.module.text.slice(start, end);
    const callers =
      (depth < 20 ? this.callers.get(name) : undefined)?.filter((caller) => caller.routine !== info) ?? [];
    const migrates =
      MIGRATING_NAME.test(name) ||
      READS_VERSION.test(code) ||
      INSPECTS_AND_ALTERS.every((pattern) => pattern.test(code)) ||
      (callers.length > 0 &&
        callers.every(
          (caller) => caller.migration ?? (caller.routine && this.describe(caller.routine, depth + 1).migrates),
        ));
    if (migrates) this.described.set(info, (routine = { ...routine, migrates }));
    return routine;
  }
}
