import { words } from '../../sql/keywords';
import type { Segment } from '../../sql/split';
import type { Token } from '../../sql/tokens';
import { Cursor } from './cursor';

const GO = /^GO(?:\s+\d+)?\s*;?\s*(?:--.*|\/\*.*)?$/i;
const SQLCMD = /^:(?:setvar|r|on|connect|out|error|exit|quit|reset)\b/i;
/** Their body is the rest of the batch. */
const ROUTINES = words('PROC PROCEDURE FUNCTION TRIGGER');
/** Reserved words, so none of them can be a name. */
const STARTS = words(`
  ALTER BACKUP BEGIN BREAK BULK CHECKPOINT CLOSE COMMIT CONTINUE CREATE DBCC DEALLOCATE DECLARE DELETE DENY DROP ELSE END
  EXEC EXECUTE FETCH GOTO GRANT IF INSERT KILL MERGE OPEN PRINT RAISERROR RECONFIGURE RESTORE RETURN REVERT REVOKE
  ROLLBACK SAVE SELECT SET TRUNCATE UPDATE USE WAITFOR WHILE WITH
`);
const VERBS = words('SELECT INSERT UPDATE DELETE MERGE');
/** No statement ends with one of these. */
const WANTS_MORE = words(
  ', . AS UNION ALL EXCEPT INTERSECT FOR THEN BULK OF GRANT DENY REVOKE INNER OUTER LEFT RIGHT FULL OR',
);
const COMMON_TABLE = /WITH\s+(?:XMLNAMESPACES\b|(?:\w+|\[[^\]]*\])\s*(?:\([^()]*\)\s*)?AS\s*\()/iy;

/** Transact-SQL needs no semicolons: a statement ends where a keyword stands that can't go on with it. */
class Splitter extends Cursor {
  /** The first keyword, or the one after the common table expressions. */
  private verb = '';
  /** The statement has its SET, or its source of rows. */
  private hasSource = false;
  private cases = 0;

  split(): Segment[] {
    let isRoutine = false;
    for (let token = this.next(); token; token = this.next()) {
      if (this.isCommand(token)) {
        this.skipCommand(token);
        isRoutine = false;
      } else if (isRoutine) this.take(token);
      else if (token.key === ';') this.close();
      else {
        if (this.depth === 0) this.follow(token);
        this.take(token);
        isRoutine = ROUTINES.has(token.key) && this.head.length <= 4 && this.object === token.key;
      }
    }
    return this.finish();
  }

  private isCommand(token: Token): boolean {
    const pattern = token.key === 'GO' ? GO : token.kind === 'parameter' ? SQLCMD : undefined;
    return !!pattern && this.startsLine(token) && pattern.test(this.lineFrom(token));
  }

  private follow(token: Token): void {
    const { key } = token;
    if (STARTS.has(key) && !WANTS_MORE.has(this.previous) && !this.continuesWith(token)) this.close();
    if (!this.isOpen || (this.verb === 'WITH' && VERBS.has(key))) {
      this.verb = key;
      this.hasSource = false;
      this.cases = 0;
    } else if (key === 'CASE') this.cases++;
    else if (key === 'END') this.cases--;
    else if (['SET', 'VALUES', 'SELECT', 'EXEC', 'EXECUTE'].includes(key)) this.hasSource = true;
  }

  private continuesWith({ key, start }: Token): boolean {
    const { verb, previous, hasSource } = this;
    const following = this.peek()?.key ?? '';
    if (verb === 'WITH' && VERBS.has(key)) return true;
    switch (key) {
      case 'WITH':
        COMMON_TABLE.lastIndex = start;
        return !COMMON_TABLE.test(this.text);
      case 'ELSE':
      case 'END':
        return this.cases > 0;
      case 'SELECT':
      case 'EXEC':
      case 'EXECUTE':
        return (verb === 'INSERT' && !hasSource) || (key === 'SELECT' && this.object === 'VIEW' && !hasSource);
      case 'SET':
        if (verb === 'UPDATE') return !hasSource && this.head[1] !== 'STATISTICS';
        return previous === 'UPDATE' || previous === 'DELETE' || (verb === 'ALTER' && following === '(');
      case 'UPDATE':
      case 'DELETE':
        return previous === 'ON' && this.object === 'TABLE';
      case 'ALTER':
      case 'DROP':
        return verb === 'ALTER' && this.object === 'TABLE' && following !== 'TABLE' && this.isAfterName();
      case 'IF':
        return (verb === 'DROP' && this.head.length === 2) || previous === 'COLUMN' || previous === 'CONSTRAINT';
      case 'FETCH':
        return previous === 'ROWS' || previous === 'ROW';
      default:
        return false;
    }
  }

  /** Nothing but the table's name has followed ALTER TABLE. */
  private isAfterName(): boolean {
    return this.head.slice(2).every((key, index) => index % 2 === 0 || key === '.');
  }
}

export function splitSqlServer(text: string): Segment[] {
  return new Splitter(text, 'sqlserver').split();
}
