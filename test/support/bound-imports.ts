import type { Plugin } from 'vitest/config';

const NAMED_IMPORT = /^import \{([^}]+)\} from (['"]\.[^'"]+['"]);/gm;
/** A test changes this module's export while it runs. */
const READ_AT_EVERY_USE = /\/version\.js['"]$/;

/**
 * Vitest reaches an imported name through a getter at every use, which V8 cannot inline into a hot loop. This reads each
 * name once, which means the same because imports make no circle and modules export only constants.
 */
export function boundImports(): Plugin {
  return {
    name: 'bound-imports',
    enforce: 'post',
    transform(code, id) {
      if (!/\.tsx?$/.test(id) || id.includes('/node_modules/') || code.includes('vi.mock(')) return undefined;
      let count = 0;
      const bind = (line: string, names: string, path: string): string => {
        if (READ_AT_EVERY_USE.test(path)) return line;
        const module = `boundImport${count++}`;
        return `import * as ${module} from ${path}; const {${names.replaceAll(' as ', ': ')}} = ${module};`;
      };
      // No line moves, so the source map still holds.
      return { code: code.replace(NAMED_IMPORT, bind), map: null };
    },
  };
}
