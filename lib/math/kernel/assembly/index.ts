export { convolve, recur } from './convolution';
export { backward, forward, update } from './network';
