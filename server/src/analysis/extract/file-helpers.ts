import { contains } from '../../text/span';
import { baseOf, type CallTerm, type FunctionTerm, type Module, placeOf, type Term } from '../flow/terms';
import { MAX_HELPER_LENGTH } from '../ir/limits';
import { calledName, classAround } from '../values/instances';
import type { HelperDefinition, ModuleGraph } from '../values/module-graph';
import { type Alias, aliasesIn } from './aliases';
import type { Helper, HelperFacts } from './helper-index';
import type { CallOutcome, Notes } from './notes';

/** The name of a function that is used as a value: `COLUMNS.forEach(addColumn)`. */
function functionNamedBy(term: Term): string | undefined {
  if (term.kind === 'member') return term.object.kind === 'self' ? term.name : undefined;
  if (term.kind !== 'read') return undefined;
  const held = term.variable.value && baseOf(term.variable.value);
  const isImported = held?.kind === 'member' && held.object.kind === 'import';
  return isImported || held?.kind === 'function' ? term.variable.name : undefined;
}

function aliasesByName(module: Module): ReadonlyMap<string, readonly Alias[]> {
  const aliases = new Map<string, Alias[]>();
  for (const alias of aliasesIn(module)) aliases.set(alias.name, [...(aliases.get(alias.name) ?? []), alias]);
  return aliases;
}

/** The helpers that one file can call, and what its extraction learns about helpers. */
export class FileHelpers {
  private readonly elsewhere = new Map<Module, Map<string, readonly HelperDefinition[]>>();

  private known?: { count: number; byName: Map<string, Helper[]>; signature?: string };

  constructor(
    private readonly moduleGraph: ModuleGraph,
    private readonly notes: Notes,
    private readonly aliases = aliasesByName(moduleGraph.home),
  ) {}

  get defined(): readonly Helper[] {
    return this.notes.helpers;
  }

  /** Equal while the file's own helpers and aliases are. */
  get signature(): string {
    return (this.own.signature ??= JSON.stringify([this.defined, [...this.aliases.values()]]));
  }

  withGraph(moduleGraph: ModuleGraph): FileHelpers {
    return new FileHelpers(moduleGraph, this.notes, this.aliases);
  }

  /** Whether the call has the name of a helper. Which function it calls is still to be found out. */
  mayBeCalledBy(call: CallTerm): boolean {
    return call.node.form !== 'tag' && this.leadsToHelper(calledName(call), call.module);
  }

  /** The one method among the helpers that has the call's name. */
  onlyMethodFor(call: CallTerm): FunctionTerm | undefined {
    const [only, other] = this.definitionsOf(calledName(call), call.module);
    const owner =
      only?.owner && !other ? only.open()?.terms.classes.find(({ node }) => node.name === only.owner) : undefined;
    return owner?.methods.find(({ name }) => name === call.name);
  }

  /** Takes the function around the call for a helper, and gives its name. */
  defineAround(call: CallTerm): string | undefined {
    const { routine } = call.context;
    if (!routine?.name || call.module.slice(routine.start, routine.end).length > MAX_HELPER_LENGTH) return undefined;
    const owner = classAround(call);
    const method = owner?.methods.find((each) => each.start === routine.start && contains(each, call));
    const helper = {
      name: owner && method?.node.role === 'constructor' ? owner.node.name : routine.name,
      owner: method && owner?.node.name,
    };
    if (!this.defined.some(({ name, owner }) => name === helper.name && owner === helper.owner))
      this.notes.helpers.push(helper);
    return helper.name;
  }

  noteFollowed(call: CallTerm): void {
    this.notes.outcomes.push({ kind: 'followed', call: placeOf(call), name: call.name });
  }

  notePassedOn(call: CallTerm, helper: string): void {
    this.notes.outcomes.push({ kind: 'passed-on', call: placeOf(call), name: call.name, helper });
  }

  noteUnfollowed(call: CallTerm): void {
    this.notes.outcomes.push({ kind: 'unfollowed', call: placeOf(call), name: call.name });
  }

  /** `gaveSnippets` holds with or without a helper. */
  facts(gaveSnippets: (call: CallTerm) => boolean): HelperFacts {
    const [followed, unfollowed] = [new Set<string>(), new Set<string>()];
    const passedOn = new Map<string, Set<string>>();
    const passOn = (name: string, outer: string): void =>
      void passedOn.set(name, (passedOn.get(name) ?? new Set<string>()).add(outer));
    const byEnd = new Map<number, CallOutcome[]>();
    for (const each of this.notes.outcomes) byEnd.set(each.call.end, [...(byEnd.get(each.call.end) ?? []), each]);
    for (const call of this.moduleGraph.home.terms.calls) {
      const name = calledName(call);
      const outcomes = byEnd.get(call.end)?.filter((each) => each.call.start === call.start && each.name === call.name);
      const outer = outcomes?.findLast((each) => each.kind === 'passed-on')?.helper;
      if (outer !== undefined) passOn(name, outer);
      if (outcomes?.some(({ kind }) => kind === 'followed')) followed.add(name);
      if (outcomes?.some(({ kind }) => kind === 'unfollowed') || (outer === undefined && !gaveSnippets(call)))
        unfollowed.add(name);
      for (const argument of call.args) {
        const passed = functionNamedBy(argument);
        if (passed !== undefined) unfollowed.add(passed);
      }
    }
    // Another name for a helper is a helper too, which passes on all that it is given.
    const defined = [...this.defined];
    for (const { name, original, isClass } of [...this.aliases.values()].flat()) {
      if (this.leadsToHelper(original, this.moduleGraph.home)) {
        defined.push({ name, owner: isClass ? name : undefined, isAlias: true });
        passOn(original, name);
      } else unfollowed.add(original);
    }
    return { defined, followed, passedOn, unfollowed };
  }

  private get own(): NonNullable<FileHelpers['known']> {
    const { defined } = this;
    if (this.known?.count === defined.length) return this.known;
    const byName = new Map<string, Helper[]>();
    for (const helper of defined) byName.set(helper.name, [...(byName.get(helper.name) ?? []), helper]);
    return (this.known = { count: defined.length, byName });
  }

  private leadsToHelper(name: string, module: Module): boolean {
    if (!this.aliases.has(name)) return this.definitionsOf(name, module).length > 0;
    const names = new Set([name]);
    for (const each of names) {
      if (this.definitionsOf(each, module).length > 0) return true;
      if (module === this.moduleGraph.home) this.aliases.get(each)?.forEach(({ original }) => names.add(original));
    }
    return false;
  }

  private definitionsOf(name: string, module: Module): readonly HelperDefinition[] {
    const { moduleGraph } = this;
    let known = this.elsewhere.get(module);
    if (!known) this.elsewhere.set(module, (known = new Map<string, readonly HelperDefinition[]>()));
    let others = known.get(name);
    if (!others) known.set(name, (others = moduleGraph.helpersNamed(name, module)));
    const own = this.own.byName.get(name);
    return own ? [...own.map(({ owner }) => ({ owner, open: () => moduleGraph.home })), ...others] : others;
  }
}
