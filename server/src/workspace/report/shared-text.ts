import type { SnippetFinding, SnippetResult } from '../../check/snippet';
import { writtenFor } from '../../doubts/statement/other-system';
import { piecesIn, placeOf, sourceOf } from '../../snippet/mapping';
import type { Piece, Snippet } from '../../snippet/snippet';
import { contains, overlaps, type Place, placeKey, shifted, type Span } from '../../text/span';
import type { Snapshot } from '../index/snapshot';
import type { SourceFile } from '../index/source-file';

interface Use {
  readonly file: SourceFile;
  readonly snippet: Snippet;
  readonly piece: Piece;
}

/** The span of a finding in its snippet, unless it is a place in the code. */
export function sqlSpanOf({ finding, offset }: SnippetFinding): Span | undefined {
  return 'file' in finding.span ? undefined : shifted(finding.span, offset);
}

/** Where the text that a finding is about starts. Two snippets have the same finding when this and the code agree. */
export function originOf(snippet: Snippet, found: SnippetFinding): Place {
  const span = sqlSpanOf(found);
  const [piece] = span ? piecesIn(snippet, span) : [];
  return span && piece ? sourceOf(piece, span) : 'file' in found.finding.span ? found.finding.span : snippet.expression;
}

function hasFindingAt(snippet: Snippet, { findings }: SnippetResult, { rule }: SnippetFinding, origin: Place): boolean {
  const isThere = ({ file, start }: Place): boolean => file === origin.file && start === origin.start;
  return findings.some((other) => other.rule === rule && isThere(originOf(snippet, other)));
}

function isForUnreadSystem({ guard }: Snippet, { skipped }: SnippetResult): boolean {
  return !!guard && skipped.some(({ doubt }) => doubt.code === writtenFor('other').code);
}

/** Knows which statements share a piece of text, through a constant or as branches of one string. */
export class SharedText {
  private readonly uses = new Map<string, Map<number, Use[]>>();

  constructor(private readonly snapshot: Snapshot) {}

  /** A string that reads like SQL is judged where it is used, when it is used. */
  isUsedElsewhere(snippet: Snippet): boolean {
    const piece =
      snippet.evidence === 'looks-like-sql'
        ? snippet.pieces.find(({ literal, start, end }) => literal && end > start)
        : undefined;
    return (
      !!piece &&
      this.usesOf(piece).some(
        (use) => use.file.path !== snippet.expression.file && use.piece.via.length > piece.via.length,
      )
    );
  }

  /** Not all combinations of branches can happen. So a fault counts if its own text brings it about, or any one branch does. */
  holdsWheneverRun(snippet: Snippet, found: SnippetFinding, variants: ReadonlyMap<Snippet, SnippetResult>): boolean {
    const origin = originOf(snippet, found);
    const isInCode = !sqlSpanOf(found);
    const hasText = ({ pieces }: Snippet): boolean =>
      isInCode || pieces.some(({ source }) => source.file === origin.file && contains(source, origin));
    const isSyntaxFault = variants.get(snippet)?.isUnparsed === true;
    const hasFault = ([variant, result]: [Snippet, SnippetResult]): boolean =>
      variant === snippet || (result.isUnparsed && !isSyntaxFault) || hasFindingAt(variant, result, found, origin);
    // In `"SELECT " + (isDuckDb ? a : b) + " FROM …"`, the variant that is not read says nothing of names.
    const isOfName = /^unknown-(?:column|table)$/.test(found.rule.code);
    const all = [...variants].filter(([variant, result]) => !isOfName || !isForUnreadSystem(variant, result));
    // A builder of filters serves several tables, and each caller sees to it that only its own filters are set.
    if (isOfName && !all.every(([variant]) => hasText(variant)) && this.isRightElsewhere(snippet, found)) return false;
    if (all.filter(([variant]) => hasText(variant)).every(hasFault)) return true;
    // With no branch taken, a statement is often left incomplete and never run. An unknown name has no such excuse.
    const branches = isOfName ? (snippet.branches ?? []) : [];
    return branches.some((branch) => all.filter(([variant]) => variant.branches?.includes(branch)).every(hasFault));
  }

  /** Where to show a finding: at its text, or at the use of a constant that is right elsewhere. */
  placeToReport(snippet: Snippet, found: SnippetFinding): Place {
    if (found.finding.shownAt) return found.finding.shownAt;
    const span = sqlSpanOf(found);
    if (!span) return originOf(snippet, found);
    const written = placeOf(snippet, span);
    const pieces = piecesIn(snippet, span);
    const [piece] = pieces;
    if (!piece?.via[0] || pieces.some(({ via }) => via.length === 0)) return written;
    const rightUses = this.rightUses(snippet, found, piece);
    const isShared = (reference: Place): boolean =>
      rightUses.some((use) => use.piece.via.some((other) => placeKey(other) === placeKey(reference)));
    if (rightUses.length > 0) return piece.via.find((reference) => !isShared(reference)) ?? snippet.expression;
    // A constant that is one name is at fault itself only when it is misspelt. Otherwise its use is.
    const isMisspelt = (): boolean =>
      !!found.finding.fixes?.().some(({ edits }) => edits.some((edit) => overlaps(shifted(edit, found.offset), piece)));
    return this.isNameConstant(snippet, piece) && !isMisspelt() ? piece.via[0] : written;
  }

  /** A fix may edit a constant only when every other use of it needs the same fix. */
  mayChange(snippet: Snippet, found: SnippetFinding, piece: Piece): boolean {
    const [reference] = piece.via;
    if (!reference) return true;
    const others = this.otherUses(snippet, piece);
    if (!others.every((use) => this.agrees(use, snippet, found))) return false;
    if (!this.isNameConstant(snippet, piece)) return true;
    const { index, search } = this.snapshot.schema.inputs;
    const identifier = /[\w$]+$/.exec(index.read(reference.file)?.slice(reference.start, reference.end) ?? '')?.[0];
    const references = new Set([reference, ...others.flatMap((use) => use.piece.via.slice(0, 1))].map(placeKey));
    return identifier !== undefined && search.countUses(identifier) <= references.size + 1;
  }

  /** Whether another statement takes the finding's text, and has no such fault. */
  private isRightElsewhere(snippet: Snippet, found: SnippetFinding): boolean {
    const span = sqlSpanOf(found);
    const piece = span && piecesIn(snippet, span).at(-1);
    if (!piece?.via[0] || this.isNameConstant(snippet, piece)) return false;
    return this.rightUses(snippet, found, piece).length > 0;
  }

  /** A helper's own statement may pass only because of its holes, so it does not show that the text is right. */
  private rightUses(snippet: Snippet, found: SnippetFinding, piece: Piece): Use[] {
    return this.otherUses(snippet, piece).filter(
      (use) => use.snippet.helper === undefined && !this.agrees(use, snippet, found),
    );
  }

  private isNameConstant({ text, pieces }: Snippet, piece: Piece): boolean {
    const [reference] = piece.via;
    const own = reference ? pieces.filter(({ via }) => via.some((each) => placeKey(each) === placeKey(reference))) : [];
    return own.length > 0 && !/\s/.test(own.map(({ start, end }) => text.slice(start, end)).join(''));
  }

  private otherUses(snippet: Snippet, piece: Piece): Use[] {
    return this.usesOf(piece).filter(
      (use) => placeKey(use.snippet.expression) !== placeKey(snippet.expression) && !this.isUsedElsewhere(use.snippet),
    );
  }

  private agrees(use: Use, snippet: Snippet, found: SnippetFinding): boolean {
    const origin = originOf(snippet, found);
    const results = this.snapshot.resultsOf(use.file);
    const { start, end, file } = use.snippet.expression;
    return use.file.snippets.some((variant) => {
      const { expression } = variant;
      const result =
        expression.start === start && expression.end === end && expression.file === file && results.get(variant);
      return result && hasFindingAt(variant, result, found, origin);
    });
  }

  private usesOf({ source }: Piece): readonly Use[] {
    let byStart = this.uses.get(source.file);
    if (!byStart) {
      const { index } = this.snapshot.schema.inputs;
      const home = index.files.get(source.file);
      byStart = new Map();
      for (const file of [...(home ? [home] : []), ...index.dependantsOf(source.file)]) {
        for (const snippet of file.snippets) {
          for (const piece of snippet.pieces.filter(
            (each) => each.source.file === source.file && each.via.length > 0,
          )) {
            const uses = byStart.get(piece.source.start) ?? [];
            uses.push({ file, snippet, piece });
            byStart.set(piece.source.start, uses);
          }
        }
      }
      this.uses.set(source.file, byStart);
    }
    return byStart.get(source.start) ?? [];
  }
}
