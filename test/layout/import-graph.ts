import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

const COMMENT = /^\s*(\/\/.*|\/\*[\s\S]*?\*\/)/gm;
/** `from '…'`, `import '…'`, `import('…')` and `require('…')`, whether of values or of types. */
const IMPORT = /(?<![\w.'"`])(?:from\s+|import\s+|(?:import|require)\s*\(\s*)['"]([^'"\s]+)['"]/g;

/** Every import in the source under these folders, as `{ from, to }`: a path from the root, or a package's name. */
export function importsUnder(root, folders) {
  const files = folders.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((name) => /\.[cm]?tsx?$/.test(name))
      .map((name) => posix.join(folder, name.replaceAll('\\', '/'))),
  );
  return files.sort().flatMap((from) => {
    const code = readFileSync(join(root, from), 'utf8').replace(COMMENT, '');
    return [...code.matchAll(IMPORT)].map(([, name]) =>
      name.startsWith('.')
        ? { from, to: sourceOf(root, posix.join(posix.dirname(from), name)), isPackage: false }
        : { from, to: name, isPackage: true },
    );
  });
}

function sourceOf(root, path) {
  const stem = path.replace(/\.[cm]?js$/, '');
  return (
    ['.ts', '.tsx', '.cts', '.mts'].map((ending) => stem + ending).find((file) => existsSync(join(root, file))) ?? path
  );
}

export function fileCircles(imports) {
  return circlesOf(
    imports.filter(({ isPackage }) => !isPackage).map((one) => ({ tail: one.from, head: one.to, ...one })),
  );
}

/** Circles among folders that have the same parent. A folder imports whatever any file below it imports. */
export function folderCircles(imports) {
  const arrows = imports
    .filter(({ isPackage }) => !isPackage)
    .flatMap((one) => {
      const [from, to] = [one.from, one.to].map((path) => path.split('/').slice(0, -1));
      const fork = from.findIndex((name, at) => name !== to[at]);
      if (fork < 0 || fork >= to.length) return [];
      return { tail: from.slice(0, fork + 1).join('/'), head: to.slice(0, fork + 1).join('/'), ...one };
    });
  return circlesOf(arrows);
}

/** The shortest circle through each node that lies on one, each told once, as the imports that make it. */
function circlesOf(arrows) {
  const leaving = new Map();
  for (const arrow of arrows) leaving.set(arrow.tail, [...(leaving.get(arrow.tail) ?? []), arrow]);
  const circles = new Map();
  for (const start of leaving.keys()) {
    const ways = new Map([[start, []]]);
    search: for (const [node, way] of ways) {
      for (const arrow of leaving.get(node) ?? []) {
        if (arrow.head === start) {
          const steps = [...way, arrow].map(({ from, to }) => `${from} imports ${to}`);
          circles.set(steps.toSorted().join(), steps.toSorted().join('; '));
          break search;
        }
        if (!ways.has(arrow.head)) ways.set(arrow.head, [...way, arrow]);
      }
    }
  }
  return [...circles.values()];
}

/** Imports from a layer to one that is not below it, and files in no layer. `layers` starts with the lowest. */
export function layerBreaches(imports, layers) {
  const parts = layers.flatMap((layer, level) => layer.map((part) => ({ part, level })));
  const placeOf = (path) => parts.find(({ part }) => path === part || path.startsWith(`${part}/`));
  const breaches = imports
    .filter(({ to, isPackage }) => !isPackage && to !== 'package.json')
    .flatMap(({ from, to }) => {
      const [user, used] = [from, to].map(placeOf);
      if (!user || !used) return `${user ? to : from} is in no layer`;
      return user === used || user.level > used.level ? [] : `${from} imports ${to}`;
    });
  return [...new Set(breaches)];
}
