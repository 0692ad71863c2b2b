import { DidChangeWatchedFilesNotification, FileChangeType, WatchKind } from 'vscode-languageserver/node';
import { pathOf } from '../text/paths';
import { SOURCE_EXTENSIONS } from '../workspace/files/file-kinds';
import type { Workspace } from '../workspace/workspace';
import { DiskPoller } from './disk-poller';
import type { Publisher } from './publisher';
import type { Session } from './session';

const WATCHED = `**/{*.{${SOURCE_EXTENSIONS.join()},SQL,db,sqlite,sqlite3,db3,json,toml,gradle,kts,xml,txt},.gitignore}`;
/** Files often come and go in bursts, as on a change of branch. */
const SETTLE_MILLISECONDS = 100;
/** Databases are also polled: clients don't watch ignored or outside folders, and some watch nothing. */
const POLL_MILLISECONDS = 1000;
/** In a large workspace, the pause between two looks at the files is this many times as long as a look. */
const POLL_PAUSE_FACTOR = 20;
const LONGEST_POLL_MILLISECONDS = 10_000;

/** Follows changes on disk. */
export class Watcher {
  private readonly toReload = new Set<Workspace>();
  private readonly poller = new DiskPoller();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly session: Session,
    private readonly publisher: Publisher,
  ) {}

  async start(): Promise<void> {
    const { connection, capabilities } = this.session;
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri, type } of changes) this.note(pathOf(uri), type === FileChangeType.Changed);
    });
    setInterval(() => this.pollDatabases(), POLL_MILLISECONDS).unref();
    const clientWatches = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    this.pollFilesAfter(POLL_MILLISECONDS, clientWatches);
    if (!clientWatches) return;
    const watchers = [{ globPattern: WATCHED }, { globPattern: '**/*', kind: WatchKind.Create | WatchKind.Delete }];
    await connection.client.register(DidChangeWatchedFilesNotification.type, { watchers });
  }

  note(path: string, isModification: boolean): void {
    for (const workspace of this.session.folders.all)
      if (workspace.noteChange(path, isModification)) this.toReload.add(workspace);
    this.timer ??= setTimeout(() => this.settle(), SETTLE_MILLISECONDS);
  }

  private settle(): void {
    this.timer = undefined;
    for (const workspace of this.toReload) this.session.folders.reload(workspace);
    this.toReload.clear();
    this.pollDatabases();
    this.publisher.schedule();
  }

  /** Configured schema files may be where no client watches, so those are always polled. */
  private pollFilesAfter(delay: number, clientWatches: boolean): void {
    const poll = async (): Promise<void> => {
      const started = performance.now();
      try {
        const inputs = this.session.folders.all
          .filter(({ isIndexing }) => !isIndexing)
          .map((each) => each.inputPaths());
        const paths = inputs.flatMap(({ configured, discovered }) =>
          clientWatches ? configured : [...configured, ...discovered],
        );
        for (const { path, isModification } of await this.poller.poll(new Set(paths))) this.note(path, isModification);
      } catch (error) {
        this.session.report(error);
      }
      this.pollFilesAfter(
        Math.min(
          LONGEST_POLL_MILLISECONDS,
          Math.max(POLL_MILLISECONDS, POLL_PAUSE_FACTOR * (performance.now() - started)),
        ),
        clientWatches,
      );
    };
    setTimeout(() => void poll(), delay).unref();
  }

  private pollDatabases(): void {
    const { session, publisher } = this;
    for (const workspace of session.folders.all) {
      session
        .exclusive(() => workspace.refreshDatabases())
        .then((hasChanged) => hasChanged && publisher.schedule())
        .catch((error: unknown) => session.report(error));
    }
  }
}
