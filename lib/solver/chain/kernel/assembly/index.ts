export { factor, layOut, setRates } from './factor';
export { invert } from './invert';
export { relax } from './relax';
export { solveShares, solveValues } from './substitute';
