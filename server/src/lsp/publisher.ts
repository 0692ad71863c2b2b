import { setImmediate } from 'node:timers/promises';
import { type Diagnostic as LspDiagnostic, DiagnosticSeverity } from 'vscode-languageserver/node';
import type { Diagnostic, FileReport } from '../workspace/report/diagnostic';
import type { Workspace } from '../workspace/workspace';
import type { Locations } from './locations';
import { SCHEMA_CHANGED } from './protocol';
import type { Session } from './session';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
} as const;
/** A check that takes longer than this waits for a pause in the typing. */
const QUICK_MILLISECONDS = 250;
const LONGEST_DELAY_MILLISECONDS = 500;

export function toLspDiagnostic(diagnostic: Diagnostic, locations: Locations): LspDiagnostic {
  const { code, severity, message, place } = diagnostic;
  const related = locations.takesRelatedInformation ? diagnostic.related() : undefined;
  return {
    range:
      place.end === 0
        ? { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } }
        : locations.locate(place).range,
    severity: SEVERITIES[severity],
    code,
    source: 'rowcall',
    message,
    relatedInformation: related && [{ location: locations.locate(related.place), message: related.message }],
  };
}

/** Keeps the client's diagnostics current: for open documents, for unusable sources, and for files checked on request. */
export class Publisher {
  /** What each document of a file was last sent, by path and then by URI. */
  private readonly published = new Map<string, Map<string, string>>();
  private readonly checkedOnRequest = new Set<string>();
  private readonly schemaSignatures = new WeakMap<Workspace, string>();
  private readonly edited = new Set<string>();
  private timer?: NodeJS.Timeout;
  private round = 0;
  private lastDuration = 0;

  constructor(private readonly session: Session) {}

  /** Brings everything up to date soon, starting with the document that was edited. */
  schedule(editedPath?: string): void {
    if (editedPath !== undefined) this.edited.add(editedPath);
    const round = ++this.round;
    const delay =
      this.lastDuration < QUICK_MILLISECONDS ? 0 : Math.min(this.lastDuration / 2, LONGEST_DELAY_MILLISECONDS);
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => void this.publishAll(round).catch((error: unknown) => this.session.report(error)),
      delay,
    );
  }

  /** The folders have changed, so what was checked on request may no longer belong here. */
  reset(): void {
    this.checkedOnRequest.clear();
    this.announceSchema();
    this.schedule();
  }

  /** Publishes a file's findings, and goes on doing so although it is not open. */
  check(path: string): Promise<FileReport> {
    this.checkedOnRequest.add(path);
    return this.publish(path);
  }

  private async publishAll(round: number): Promise<void> {
    const { session } = this;
    const wanted = new Set([...this.edited, ...session.openPaths].filter((path) => session.file(path)));
    const publishEach = async (paths: Iterable<string>): Promise<boolean> => {
      for (const path of paths) {
        const started = performance.now();
        await this.publish(path).catch((error: unknown) => session.report(error));
        if (this.edited.delete(path)) this.lastDuration = performance.now() - started;
        await setImmediate();
        if (round !== this.round) return false;
      }
      return true;
    };
    if (!(await publishEach(wanted))) return;
    const others = new Set(this.checkedOnRequest);
    for (const workspace of session.folders.all.filter(({ isIndexing }) => !isIndexing)) {
      for (const path of await session.inWorkspace(workspace, () => workspace.problemPaths())) others.add(path);
      const signature = await session.inWorkspace(workspace, ({ schema }) => schema.signature);
      if (this.schemaSignatures.get(workspace) !== signature) this.announceSchema();
      this.schemaSignatures.set(workspace, signature);
    }
    if (!(await publishEach([...others].filter((path) => !wanted.has(path))))) return;
    for (const [path, sent] of this.published) {
      if (wanted.has(path) || others.has(path) || this.checkedOnRequest.has(path)) continue;
      this.published.delete(path);
      for (const uri of sent.keys()) void session.connection.sendDiagnostics({ uri, diagnostics: [] });
    }
  }

  private announceSchema(): void {
    const { connection, capabilities } = this.session;
    void connection.sendNotification(SCHEMA_CHANGED);
    if (capabilities.workspace?.inlayHint?.refreshSupport)
      connection.languages.inlayHint.refresh().catch((error: unknown) => this.session.report(error));
  }

  /** Checks and publishes in one step, so that diagnostics are never older than the last edit. */
  private publish(path: string): Promise<FileReport> {
    const { session } = this;
    const workspace = session.workspaceOf(path);
    const send = (locations: Locations): FileReport => {
      const report = workspace.report(path);
      const file = session.file(path);
      const shown = report.diagnostics.filter(({ hidden }) => !hidden);
      const before = this.published.get(path);
      // An empty list while the folder is being read would say that all is well.
      if (!before && shown.length === 0 && (!file || workspace.isIndexing)) return report;
      const sent = new Map<string, string>();
      for (const view of file?.views ?? [undefined]) {
        const { uri = locations.uriOf(path), version } = view ?? {};
        const diagnostics = shown
          .filter(({ place }) => file?.viewAt(place) === view)
          .map((each) => toLspDiagnostic(each, locations));
        sent.set(uri, JSON.stringify([version, diagnostics]));
        if (before?.get(uri) !== sent.get(uri)) void session.connection.sendDiagnostics({ uri, version, diagnostics });
      }
      for (const uri of before?.keys() ?? [])
        if (!sent.has(uri)) void session.connection.sendDiagnostics({ uri, diagnostics: [] });
      this.published.set(path, sent);
      return report;
    };
    return session.inWorkspace(workspace, (_, locations) => send(locations), path);
  }
}
