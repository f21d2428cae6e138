import { copyFileSync, rmSync } from 'node:fs';
import { bundle } from './bundle.js';

/** The dashboard, its workers, and the style sheet that `stockrate report` writes into its page. */
export async function build(): Promise<void> {
  rmSync('dist/web', { recursive: true, force: true });
  await bundle({
    entryPoints: [
      { in: 'web/main.tsx', out: 'app' },
      { in: 'web/what-if/solver-worker.ts', out: 'solver-worker' },
      { in: 'web/what-if/trial-worker.ts', out: 'trial-worker' },
      { in: 'web/plan/plan-worker.ts', out: 'plan-worker' },
      { in: 'web/styles/app.css', out: 'app' },
      { in: 'web/styles/report.css', out: 'report' },
    ],
    outdir: 'dist/web',
    platform: 'browser',
    target: 'es2023',
    minify: true,
  });
  for (const name of ['index.html', 'icon.svg']) copyFileSync(`web/${name}`, `dist/web/${name}`);
}
