import assert from 'node:assert/strict';
import { type PlatformPath, posix, win32 } from 'node:path';
import { test } from 'node:test';
import { PathRules } from '../../server/src/text/paths';

/** A disk with these files, which finds them in any case. `links` lead from one folder to another. */
function diskWith(path: PlatformPath, files: string[], links: Record<string, string> = {}) {
  const fold = (name: string) => name.normalize().toLowerCase();
  const withFolders = (file: string): string[] =>
    path.dirname(file) === file ? [file] : [file, ...withFolders(path.dirname(file))];
  const realPath = (asked: string) => {
    const [from = '', to = ''] = Object.entries(links).find(([link]) => fold(asked).startsWith(fold(link))) ?? [];
    return files.flatMap(withFolders).find((each) => fold(each) === fold(to + asked.slice(from.length)));
  };
  return new PathRules({ path, ignoresCase: true, realPath });
}

const windows = diskWith(win32, ['C:\\Work\\Shop\\Data\\Shop.db', '\\\\NAS\\Team\\Shop\\a.sql']);

test('on Windows, every way to name a file gives one path', () => {
  const spellings = [
    windows.pathOf('file:///c%3A/work/shop/data/shop.db'),
    windows.pathOf('file:///C:/Work/Shop/Data/Shop.db'),
    windows.canonicalPath('c:/WORK/shop/Data/SHOP.DB'),
    windows.canonicalPath('c:\\work\\shop\\src\\', '../data\\shop.db'),
    windows.canonicalPath('D:\\Other', 'C:\\Work\\Shop\\Data\\Shop.db'),
  ];
  assert.deepEqual(new Set(spellings), new Set(['C:\\Work\\Shop\\Data\\Shop.db']));
  assert.equal(windows.pathOf('file://nas/TEAM/shop/A.sql'), windows.canonicalPath('\\\\NAS\\Team\\Shop\\a.sql'));
  assert.equal(windows.pathOf('file:///c%3A/'), 'C:\\');
  assert.equal(windows.pathOf('untitled:Untitled-1'), 'untitled:Untitled-1');
});

test('a file that is new or gone is in its folder', () => {
  assert.equal(windows.pathOf('file:///c%3A/work/shop/New/Query.sql'), 'C:\\Work\\Shop\\New\\Query.sql');
});

test('on Windows, a path is placed by whole names, and by its drive', () => {
  const root = windows.pathOf('file:///c%3A/work/shop/');
  const file = windows.canonicalPath('C:\\WORK\\SHOP\\DATA\\shop.db');
  assert.ok(windows.isWithin(root, file) && windows.isWithin('C:\\', file));
  assert.ok(!windows.isWithin(root, 'C:\\Work\\Shop2\\a.sql') && !windows.isWithin(root, 'D:\\Work\\Shop\\a.sql'));
  assert.deepEqual(
    [file, 'C:\\Work\\a.sql', 'D:\\a.sql', 'untitled:Untitled-1'].map((path) => windows.relativePath(root, path)),
    ['Data/Shop.db', '../a.sql', 'D:/a.sql', 'untitled:Untitled-1'],
  );
  assert.ok(windows.endsWithNames(file, 'data/shop.db') && !windows.endsWithNames(file, 'hop.db'));
});

test('on macOS, case and accents follow the disk, and a link stays', () => {
  const mac = diskWith(posix, ['/private/tmp/Cafe\u0301/Menu.sql'], { '/tmp': '/private/tmp' });
  assert.equal(mac.pathOf('file:///tmp/caf%C3%A9/menu.SQL'), '/tmp/Cafe\u0301/Menu.sql');
});

test('on Linux, names in another case are other files', () => {
  const linux = new PathRules({ path: posix, ignoresCase: false, realPath: () => '/work/Shop.db' });
  assert.equal(linux.canonicalPath('/work', 'shop.db'), '/work/shop.db');
  assert.ok(!linux.endsWithNames('/work/Shop.db', 'shop.db'));
});
