import { CELL_BREAK, type ParsedFile, type Parser } from '../../analysis/ir/host-language';
import type { Located, Node } from '../../analysis/ir/nodes';
import { Shift } from '../../analysis/ir/shift';
import { callsOfMagics, sqlMagicsAreForSqlite, withoutMagics } from './magics';

/** Parses each cell alone, so that a bracket left open in one doesn't swallow the next. Their names are shared. */
export class CellsParser implements Parser {
  constructor(private readonly python: Parser) {}

  get assets(): readonly string[] {
    return this.python.assets;
  }

  load(): Promise<void> {
    return this.python.load();
  }

  parse(text: string, previous?: ParsedFile): ParsedFile {
    previous?.dispose();
    const readsSqlMagics = sqlMagicsAreForSqlite(text);
    const body: Node[] = [];
    const tooDeep: Located[] = [];
    const ignoreComments: Located[] = [];
    let start = 0;
    for (const cell of text.split(CELL_BREAK)) {
      const parsed = this.python.parse(withoutMagics(cell));
      parsed.dispose();
      const magics: Node = {
        kind: 'other',
        start: 0,
        end: cell.length,
        parts: readsSqlMagics ? callsOfMagics(cell) : [],
      };
      const moved = (span: Located): Located => ({ start: span.start + start, end: span.end + start });
      const nodes = [...parsed.body, magics];
      new Shift(-1, start).all(nodes);
      for (const node of nodes) body.push(node);
      tooDeep.push(...parsed.tooDeep.map(moved));
      ignoreComments.push(...parsed.ignoreComments.map(moved));
      start += cell.length + CELL_BREAK.length;
    }
    return { body, tooDeep, ignoreComments, dispose: () => undefined };
  }
}
