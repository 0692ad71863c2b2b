import { nameKey } from '../../sql/names';
import { meansOn, pragmaSetBy, type RunStatement, runsWhenever } from './statements';
import type { Action, Upgrade } from './upgrade';

export interface Transaction {
  readonly action: Action;
  /** The BEGIN, SAVEPOINT or write that opened it. */
  readonly statement?: RunStatement;
  /** The tool that opened it. */
  readonly tool?: string;
}

/** What holds on the connection when a statement runs. */
export interface ConnectionState {
  readonly hasForeignKeysOn: boolean;
  readonly defersForeignKeys: boolean;
  readonly transaction: Transaction | undefined;
}

/** Follows the transactions and pragmas of an upgrade. */
export class Connection {
  hasLegacyRenames: boolean;
  private hasForeignKeysOn: boolean;
  private defersForeignKeys = false;
  private transaction: Transaction | undefined;
  private step: number | undefined;
  /** The step has ended the transaction that its tool opened. */
  private wasCommitted = false;

  constructor(private readonly upgrade: Upgrade) {
    this.hasForeignKeysOn = upgrade.hasForeignKeysOn;
    this.hasLegacyRenames = upgrade.hasLegacyRenames;
  }

  stateFor(action: Action): ConnectionState {
    const { hasForeignKeysOn, defersForeignKeys, transaction } = this;
    const isOpen = transaction && (transaction.tool !== undefined || runsWhenever(transaction.action, action));
    return { hasForeignKeysOn, defersForeignKeys, transaction: isOpen ? transaction : undefined };
  }

  /** Call it before the action's statements. */
  meet(action: Action): void {
    // Each script of a chain may be the first that a connection runs.
    if (action.step !== this.step && this.upgrade.isChecked) {
      this.hasForeignKeysOn = this.upgrade.hasForeignKeysOn;
      this.end();
    }
    if (action.step !== this.step && this.transaction?.tool !== undefined) this.end();
    const tool = action.snippet && this.upgrade.transactionAround(action.snippet);
    const isCommitted = action.step === this.step && this.wasCommitted;
    if (tool !== undefined && !isCommitted) this.transaction ??= { action, tool };
    this.wasCommitted = isCommitted;
    this.step = action.step;
    if (action.kind === 'begin') this.transaction ??= { action };
    // On Android, `endTransaction` only ends a transaction that is nested in the tool's.
    else if (action.kind !== 'sql' && this.transaction?.tool === undefined) this.end();
  }

  /** Call it after the statement. */
  follow(run: RunStatement): void {
    const { statement, action } = run;
    const { verb, tokens } = statement;
    const pragma = pragmaSetBy(statement);
    const opener = this.transaction?.statement?.statement;
    if (pragma) this.set(nameKey(pragma.name), meansOn(pragma.value), action);
    else if (
      verb === 'BEGIN' ||
      verb === 'SAVEPOINT' ||
      (action.beginsOnWrite && /^(?:INSERT|UPDATE|DELETE|REPLACE)$/.test(verb))
    )
      this.transaction ??= { action, statement: run };
    else if (
      verb === 'RELEASE'
        ? opener?.verb === 'SAVEPOINT'
        : /^(?:COMMIT|END|ROLLBACK)$/.test(verb) && !tokens.some(({ key }) => key === 'TO')
    ) {
      this.wasCommitted = true;
      this.end();
    }
  }

  private set(name: string, isOn: boolean, action: Action): void {
    if (name === 'foreign_keys' && !this.stateFor(action).transaction) this.hasForeignKeysOn = isOn;
    else if (name === 'defer_foreign_keys') this.defersForeignKeys = isOn;
    else if (name === 'legacy_alter_table') this.hasLegacyRenames = isOn;
  }

  private end(): void {
    this.transaction = undefined;
    this.defersForeignKeys = false;
  }
}
