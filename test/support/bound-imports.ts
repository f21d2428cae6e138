import type { Plugin } from 'vitest/config';

const NUMERICAL_CODE = /\/lib\/(model|solver|analysis|demand|study)\/.*\.ts$/;
const NAMED_IMPORT = /^import \{([^}]+)\} from (['"]\.[^'"]+['"]);/gm;

/**
 * Vitest reaches an imported name through a getter at every use, which V8 cannot inline into a hot loop. This reads each
 * name once, which means the same because imports make no circle and these folders export only constants.
 */
export function boundImports(): Plugin {
  return {
    name: 'bound-imports',
    enforce: 'post',
    transform(code, id) {
      if (!NUMERICAL_CODE.test(id) || id.includes('/node_modules/')) return undefined;
      let count = 0;
      const bind = (_: string, names: string, path: string): string => {
        const module = `boundImport${count++}`;
        return `import * as ${module} from ${path}; const {${names.replaceAll(' as ', ': ')}} = ${module};`;
      };
      // No line moves, so the source map still holds.
      return { code: code.replace(NAMED_IMPORT, bind), map: null };
    },
  };
}
