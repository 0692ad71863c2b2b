import {
  commands,
  Disposable,
  EventEmitter,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  Uri,
  window,
} from 'vscode';
import type { Location, SchemaColumn, SchemaTable, SchemaTreeSource } from '../../server/src/lsp/protocol';
import { coalesce } from './coalesce';
import { toRange } from './ranges';
import type { Server } from './server';
import { SOURCE_KINDS } from './source-kinds';

const TABLE_ICONS: Record<SchemaTable['kind'], string> = { table: 'table', view: 'eye', virtual: 'extensions' };

/** Labels, descriptions and tooltips are all plain strings, which a tree shows as they are. */
export class SchemaNode extends TreeItem {
  /** Set on the entry of a source. */
  source?: Uri;

  constructor(
    name: string,
    description: string,
    icon: string,
    readonly children?: () => SchemaNode[],
  ) {
    super(name, children ? TreeItemCollapsibleState.Collapsed : TreeItemCollapsibleState.None);
    this.description = description;
    this.tooltip = `${name} ${description}`.trim();
    this.iconPath = new ThemeIcon(icon);
  }

  opening({ uri, range }: Location): this {
    const options = { selection: toRange(range), preserveFocus: true };
    this.command = { title: 'Go to Definition', command: 'vscode.open', arguments: [Uri.parse(uri), options] };
    return this;
  }
}

function columnNode({ name, detail, primaryKey, location }: SchemaColumn): SchemaNode {
  return new SchemaNode(name, detail, primaryKey ? 'key' : 'symbol-field').opening(location);
}

function tableNode({ name, kind, columns, location }: SchemaTable): SchemaNode {
  const description = kind === 'table' ? '' : kind;
  return new SchemaNode(name, description, TABLE_ICONS[kind], () => columns.map(columnNode)).opening(location);
}

function sourceNode({ kind, uri, path, tables }: SchemaTreeSource, index: number): SchemaNode {
  const { name, icon } = SOURCE_KINDS[kind];
  const node = new SchemaNode(path, name, icon, () => tables.map(tableNode));
  node.source = Uri.parse(uri);
  node.contextValue = 'source';
  if (index === 0) node.collapsibleState = TreeItemCollapsibleState.Expanded;
  return node;
}

/** The Schema view in the Explorer: sources, their tables, their columns. Hidden while there are none. */
export class SchemaTree implements TreeDataProvider<SchemaNode> {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private sources: SchemaTreeSource[] = [];
  private readonly subscriptions: Disposable;

  constructor(server: Server) {
    const refresh = coalesce(async () => {
      this.sources = (await server.poll('rowcall/schemaTree', {})) ?? [];
      this.changed.fire();
      await commands.executeCommand('setContext', 'rowcall.hasSchema', this.sources.length > 0);
    });
    this.subscriptions = Disposable.from(
      this.changed,
      server.onDidChange(refresh),
      window.createTreeView('rowcall.schema', { treeDataProvider: this, showCollapseAll: true }),
    );
  }

  getTreeItem(node: SchemaNode): TreeItem {
    return node;
  }

  getChildren(node?: SchemaNode): SchemaNode[] {
    return node ? (node.children?.() ?? []) : this.sources.map(sourceNode);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
