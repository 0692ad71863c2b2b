import { contains } from '../../text/span';
import { baseOf, type CallTerm, type FunctionTerm, type Module, type Term } from '../flow/terms';
import { MAX_HELPER_LENGTH } from '../ir/limits';
import { calledName, classAround } from '../values/instances';
import type { HelperDefinition, ModuleGraph } from '../values/module-graph';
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
  private readonly followed = new Set<CallTerm>();
  private readonly unfollowed = new Set<CallTerm>();
  private readonly passedOn = new Map<CallTerm, string>();
  private readonly elsewhere = new Map<Module, Map<string, readonly HelperDefinition[]>>();

  constructor(private readonly moduleGraph: ModuleGraph) {}

  /** Whether the call has the name of a helper. Which function it calls is still to be found out. */
  mayBeCalledBy(call: CallTerm): boolean {
    return call.node.form !== 'tag' && this.definitionsFor(call).length > 0;
  }

  /** The one method among the helpers that has the call's name. */
  onlyMethodFor(call: CallTerm): FunctionTerm | undefined {
    const [only, other] = this.definitionsFor(call);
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
    if (!this.defined.some(({ name, owner }) => name === helper.name && owner === helper.owner))
      this.defined.push(helper);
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
    for (const call of this.moduleGraph.home.terms.calls) {
      const name = calledName(call);
      const outer = this.passedOn.get(call);
      if (outer !== undefined) passedOn.set(name, (passedOn.get(name) ?? new Set<string>()).add(outer));
      if (this.followed.has(call)) followed.add(name);
      if (this.unfollowed.has(call) || (outer === undefined && !gaveSnippets(call))) unfollowed.add(name);
      for (const argument of call.args) {
        const passed = functionNamedBy(argument);
        if (passed !== undefined) unfollowed.add(passed);
      }
    }
    return { defined: this.defined, followed, passedOn, unfollowed };
  }

  private definitionsFor(call: CallTerm): readonly HelperDefinition[] {
    const { moduleGraph } = this;
    const { module } = call;
    const name = calledName(call);
    let known = this.elsewhere.get(module);
    if (!known) this.elsewhere.set(module, (known = new Map<string, readonly HelperDefinition[]>()));
    let others = known.get(name);
    if (!others) known.set(name, (others = moduleGraph.helpersNamed(name, module)));
    const own = this.defined.filter((helper) => helper.name === name);
    return own.length === 0
      ? others
      : [...own.map(({ owner }) => ({ owner, open: () => moduleGraph.home })), ...others];
  }
}
