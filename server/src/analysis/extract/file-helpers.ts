import { contains } from '../../text/span';
import { baseOf, type CallTerm, type FunctionTerm, type Module, type Term } from '../flow/terms';
import { MAX_HELPER_LENGTH } from '../ir/limits';
import { calledName, classAround } from '../values/instances';
import type { HelperDefinition, ModuleGraph } from '../values/module-graph';
import { type Alias, aliasesIn } from './aliases';
import type { Helper, HelperFacts } from './helper-index';

/** The name of a function that is used as a value: `COLUMNS.forEach(addColumn)`. */
function functionNamedBy(term: Term): string | undefined {
  if (term.kind === 'member') return term.object.kind === 'self' ? term.name : undefined;
  if (term.kind !== 'read') return undefined;
  const held = term.variable.value && baseOf(term.variable.value);
  const isImported = held?.kind === 'member' && held.object.kind === 'import';
  return isImported || held?.kind === 'function' ? term.variable.name : undefined;
}

/** The helpers that one file can call, and what its extraction learns about helpers. */
export class FileHelpers {
  readonly defined: Helper[] = [];
  /** The same by name. */
  private readonly own = new Map<string, readonly Helper[]>();
  private readonly followed = new Set<CallTerm>();
  private readonly unfollowed = new Set<CallTerm>();
  private readonly passedOn = new Map<CallTerm, string>();
  private readonly elsewhere = new Map<Module, Map<string, readonly HelperDefinition[]>>();

  private readonly aliases = new Map<string, Alias[]>();

  constructor(private readonly moduleGraph: ModuleGraph) {
    for (const alias of aliasesIn(moduleGraph.home))
      this.aliases.set(alias.name, [...(this.aliases.get(alias.name) ?? []), alias]);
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
    if (!routine?.name || routine.end - routine.start > MAX_HELPER_LENGTH) return undefined;
    const owner = classAround(call);
    const method = owner?.methods.find((each) => each.start === routine.start && contains(each, call));
    const helper = {
      name: owner && method?.node.role === 'constructor' ? owner.node.name : routine.name,
      owner: method && owner?.node.name,
    };
    const namesakes = this.own.get(helper.name) ?? [];
    if (!namesakes.some(({ owner }) => owner === helper.owner)) {
      this.defined.push(helper);
      this.own.set(helper.name, [...namesakes, helper]);
    }
    return helper.name;
  }

  noteFollowed(call: CallTerm): void {
    this.followed.add(call);
  }

  notePassedOn(call: CallTerm, helper: string): void {
    this.passedOn.set(call, helper);
  }

  noteUnfollowed(call: CallTerm): void {
    this.unfollowed.add(call);
  }

  /** `gaveSnippets` holds with or without a helper. */
  facts(gaveSnippets: (call: CallTerm) => boolean): HelperFacts {
    const [followed, unfollowed] = [new Set<string>(), new Set<string>()];
    const passedOn = new Map<string, Set<string>>();
    const passOn = (name: string, outer: string): void =>
      void passedOn.set(name, (passedOn.get(name) ?? new Set<string>()).add(outer));
    for (const call of this.moduleGraph.home.terms.calls) {
      const name = calledName(call);
      const outer = this.passedOn.get(call);
      if (outer !== undefined) passOn(name, outer);
      if (this.followed.has(call)) followed.add(name);
      if (this.unfollowed.has(call) || (outer === undefined && !gaveSnippets(call))) unfollowed.add(name);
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
    const own = this.own.get(name);
    return own ? [...own.map(({ owner }) => ({ owner, open: () => moduleGraph.home })), ...others] : others;
  }
}
