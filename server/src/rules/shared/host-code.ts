import type { EditSlot } from '../../snippet/call';
import type { FileEdit } from '../../text/edits';
import type { Example } from './rule';

export function fill({ place, before, after }: EditSlot, text: string): FileEdit {
  return { ...place, text: before + text + after };
}

/** An example in which these lines of Python use the racing database as `db`. */
export function inPython(...lines: readonly string[]): Example {
  return { 'laps.py': ['import sqlite3', 'db = sqlite3.connect("racing.db")', ...lines].join('\n') };
}

/** An example in which these lines of Java use the racing database as `db`, in an Android app. */
export function inAndroid(...lines: readonly string[]): Example {
  const head = [
    'import android.database.Cursor;',
    'import android.database.sqlite.SQLiteDatabase;',
    'import android.net.Uri;',
    'class Screen {',
    '  void show(android.content.Context context, SQLiteDatabase db) {',
  ];
  return { 'Screen.java': [...head, ...lines.map((line) => `    ${line}`), '  }', '}'].join('\n') };
}
