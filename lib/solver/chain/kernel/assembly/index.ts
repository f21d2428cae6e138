export { factor, layOut, setRates } from './factor';
export { eliminate } from './general/eliminate';
export { smooth, smoothState } from './general/smooth';
export { sumUntilExit, timeUntilExit } from './general/substitute';
export { attach } from './general/tables';
export { invert } from './invert';
export { relax } from './relax';
export { solveShares, solveTotals, solveValues } from './substitute';
