import { setFlagsFromString } from 'node:v8';

/** Left alone, V8 lets a large catalogue's heap grow to several times what is in use. A mere fit gains nothing by it. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=20');
}
