import { env, Uri, window } from 'vscode';
import type { RenameNotes } from '../../server/src/lsp/protocol';
import { escapeIcons, withoutLinks } from './plain-text';
import { toRange } from './ranges';

const [COPY, SHOW] = ['Copy ALTER', 'Show Places'];

/** Tells what a rename leaves to the user. The message comes back until it is closed, so that every place can be visited. */
export async function showRenameNotes(notes: RenameNotes): Promise<void> {
  const { message, alter, places } = notes;
  const choices = [...(alter ? [COPY] : []), ...(places.length > 0 ? [SHOW] : [])];
  const choice = await window.showInformationMessage(withoutLinks(message), ...choices);
  if (choice === COPY && alter) await env.clipboard.writeText(alter);
  if (choice === SHOW) {
    const items = places.map(({ label, reason, location }) => ({
      label: escapeIcons(label),
      description: escapeIcons(reason),
      location,
    }));
    const { location } = (await window.showQuickPick(items, { title: 'Places to look at after the rename' })) ?? {};
    // The rename may have moved the text within its line.
    if (location)
      await window.showTextDocument(Uri.parse(location.uri), {
        selection: toRange({ start: location.range.start, end: location.range.start }),
      });
  }
  if (choice && places.length > 0) await showRenameNotes(notes);
}
