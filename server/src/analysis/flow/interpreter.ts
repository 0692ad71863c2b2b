import type { Span } from '../../text/span';
import { startsLikeSql } from './looks-like-sql';
import type { Node, StringNode } from '../ir/nodes';
import { assign, escape, readName, readField } from './assignments';
import { runCall } from './calls';
import { runIf, runLoop, runSwitch, runTry, runWith } from './control';
import { defineClass, defineFunction } from './functions';
import { FAILURE_MATCHER } from './names';
import { State } from './state';
import type { CallContext, Entry, FunctionTerm, TermIndex, MemberTerm, Module, Origin, Term } from './terms';
import { SqlStrings } from './sql-strings';
import { Scope, type Variable } from './variables';

/** One function, or one callback inside it, as it runs. */
export interface Frame {
  readonly scope: Scope;
  readonly self: Term | undefined;
  readonly isConstructor: boolean;
  readonly isCallback: boolean;
  readonly enteredAt: number;
  readonly returns: { readonly condition: Term | undefined; readonly value: Term }[];
  /** Python's `global` and `nonlocal` names. */
  outerNames: readonly string[];
}

/** Executes one function symbolically, which turns its expressions into terms. */
export class Interpreter {
  readonly sqlStrings: SqlStrings;
  readonly state: State;
  /** Local copies of the fields and outer variables that this function has written. */
  readonly shadows = new Map<Variable, Variable>();
  scope: Scope;
  frame: Frame;

  constructor(
    readonly module: Module,
    readonly terms: TermIndex,
    public context: CallContext,
    parent: Scope | undefined,
    /** Collects nested functions to run later. Absent when a function is run again for one call, which must change no shared state. */
    readonly pending?: FunctionTerm[],
  ) {
    this.sqlStrings = new SqlStrings(
      terms,
      () => ({ context: this.context, condition: this.state.condition }),
      pending !== undefined,
    );
    this.state = new State(this.sqlStrings);
    this.scope = parent ? new Scope(parent, Symbol()) : module.scope;
    this.frame = {
      scope: this.scope,
      self: undefined,
      isConstructor: false,
      isCallback: false,
      enteredAt: 0,
      returns: [],
      outerNames: [],
    };
  }

  origin({ start, end }: Span): Origin {
    return { module: this.module, start, end };
  }

  unknown({ start, end }: Span): Term {
    return { kind: 'unknown', module: this.module, start, end };
  }

  within<T>(changes: Partial<CallContext>, body: () => T): T {
    const { context } = this;
    this.context = { ...context, ...changes };
    const result = body();
    this.context = context;
    return result;
  }

  runAll(statements: readonly Node[]): void {
    let { exit } = this.state;
    for (const statement of statements) {
      // A string that stands alone is a docstring.
      if (statement.kind !== 'string') this.run(statement);
      exit ??= this.state.exit;
    }
    this.state.exit = exit;
  }

  /** Runs statements, and gives the value of the last. */
  runToValue(body: readonly Node[]): Term | undefined {
    this.runAll(body.slice(0, -1));
    const { exit } = this.state;
    const last = body.at(-1);
    const value = last && this.run(last);
    this.state.exit = exit ?? this.state.exit;
    return value;
  }

  run(node: Node): Term {
    const { module } = this;
    const { start, end } = node;
    switch (node.kind) {
      case 'string':
        return this.literal(node);
      case 'constant':
        return { kind: 'constant', module, start, end, value: node.value };
      case 'name':
        return readName(this, node);
      case 'this':
        return this.frame.self ?? this.unknown(node);
      case 'member':
        return this.member(node, false);
      case 'index':
        return this.noteRead({
          kind: 'index',
          module,
          start,
          end,
          object: this.run(node.object),
          index: this.run(node.index),
        });
      case 'call':
        return runCall(this, node);
      case 'operation':
        return this.operation(node);
      case 'list': {
        const items = node.items.map((item) => this.keep(item, !node.isTuple));
        return { kind: 'list', module, start, end, items, node, mayBeSql: items.some((item) => item.mayBeSql) };
      }
      case 'record':
        return { kind: 'record', module, start, end, entries: node.entries.map((entry) => this.entry(entry)) };
      case 'spread': {
        const value = this.run(node.value);
        return { kind: 'spread', module, start, end, value, mayBeSql: value.mayBeSql };
      }
      case 'group':
        return this.run(node.value);
      case 'assign':
        return assign(this, node);
      case 'function':
        return defineFunction(this, node);
      case 'class':
        return defineClass(this, node);
      case 'import': {
        const term: Term = { kind: 'import', module, start, end, specifier: node.module, all: node.all ?? false };
        this.terms.imports.push(term);
        return term;
      }
      case 'block':
        return this.block(node);
      case 'if':
        return runIf(this, node);
      case 'switch':
        return runSwitch(this, node);
      default:
        this.statement(node);
        return this.unknown(node);
    }
  }

  member(node: Extract<Node, { kind: 'member' }>, isCalled: boolean): Term {
    const { name, start, end } = node;
    const expectsFailure =
      FAILURE_MATCHER.test(name) && !/\.not\b/.test(this.module.slice(Math.max(start, end - 40), end));
    const object = expectsFailure
      ? this.within({ expectsFailure }, () => this.run(node.object))
      : this.run(node.object);
    const term: MemberTerm = { kind: 'member', module: this.module, start, end, object, name, isCalled };
    return isCalled ? term : (readField(this, term) ?? this.noteRead(term));
  }

  entry(node: Extract<Node, { kind: 'record' }>['entries'][number], isStored = true): Entry {
    const key = node.key && this.run(node.key);
    const name = key?.kind === 'constant' ? String(key.value) : '';
    const value =
      node.value.kind === 'function' ? defineFunction(this, node.value, name) : this.keep(node.value, isStored);
    if (/^(?:title|label|help|description|message|placeholder|hint|tooltip|example|usage)$/i.test(name))
      this.sqlStrings.markProse(value);
    return { start: node.start, end: node.end, key, value };
  }

  /** The class that a type or a base names. */
  type(node: Node): Term {
    if (node.kind === 'index') return this.type(node.object);
    if (node.kind !== 'member') return this.run(node);
    return { kind: 'member', ...this.origin(node), object: this.type(node.object), name: node.name, isCalled: false };
  }

  noteRead<T extends TermIndex['reads'][number]>(term: T): T {
    this.terms.reads.push(term);
    return term;
  }

  private keep(node: Node, isStored = true): Term {
    const term = this.run(node);
    if (term.kind === 'read' || term.kind === 'call') this.terms.kept.push(term);
    if (isStored && this.scope.parent) escape(this, node);
    return term;
  }

  private literal(node: StringNode): Term {
    const slots: Term[] = [];
    let opening = '';
    for (const part of node.parts) {
      if (part.kind === 'slot') slots.push(this.run(part.value));
      if (opening.length < 400) opening += part.kind === 'run' ? part.text : ' ';
    }
    const { module } = this;
    if (/^(?:jdbc:|dbi:|[\w+]+:\/\/)/i.test(opening)) this.terms.urls.add(opening);
    const mayBeSql = startsLikeSql(opening, module, node.start);
    const term: Term = { kind: 'literal', module, start: node.start, end: node.end, node, slots, mayBeSql };
    return this.sqlStrings.combine(term, slots);
  }

  private operation(node: Extract<Node, { kind: 'operation' }>): Term {
    const { operator, start, end } = node;
    const first = node.operands[0];
    const second = node.operands[1];
    const operands: Term[] = [];
    if (first && second && (operator === 'and' || operator === 'or')) {
      // The right side may not run, and it is often run for its effect: `name && parts.push(…)`.
      const test = this.run(first);
      const rest = (): void => void operands.push(test, this.run(second));
      this.state.branch(test, operator === 'and' ? rest : undefined, operator === 'or' ? rest : undefined);
    } else for (const operand of node.operands) operands.push(this.run(operand));
    const term: Term = { kind: 'operation', module: this.module, start, end, operator, operands };
    if (operator === '==' || operator === 'in') for (const operand of operands) this.sqlStrings.markProse(operand);
    const joinsLists = operands.some((operand) => operand.kind === 'list' && operator === '+');
    return (operator === '+' || operator === '%') && !joinsLists ? this.sqlStrings.combine(term, operands) : term;
  }

  private block(node: Extract<Node, { kind: 'block' }>): Term {
    const { scope } = this;
    if (node.isScope) this.scope = new Scope(scope, scope.run);
    const value = node.hasValue ? this.runToValue(node.body) : void this.runAll(node.body);
    this.scope = scope;
    return value ?? this.unknown(node);
  }

  private statement(node: Node): void {
    switch (node.kind) {
      case 'loop':
        return runLoop(this, node);
      case 'try':
        return runTry(this, node);
      case 'with':
        return runWith(this, node);
      case 'exit': {
        const value = node.value ? this.keep(node.value, false) : this.unknown(node);
        if (node.how === 'return' || node.how === 'yield') {
          const result: Term = node.how === 'yield' ? { kind: 'yield', ...this.origin(node), value } : value;
          this.frame.returns.push({ condition: this.state.condition, value: result });
        }
        if (node.how !== 'yield') this.state.exit = node.how;
        return;
      }
      case 'outer':
        this.frame.outerNames = [...this.frame.outerNames, ...node.names];
        return;
      case 'other':
        for (const part of node.parts) this.run(part);
    }
  }
}
