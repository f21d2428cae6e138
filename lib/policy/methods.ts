import type { Supply } from '../supply/supply.js';
import { BOUGHT } from './bought/method.js';
import type { Method } from './method.js';
import { OWN_LINE } from './own-line/method.js';
import { SHARED_LINE } from './shared-line/method.js';

const METHODS: { [Kind in Supply as Kind['kind']]: Method<Kind> } = {
  'own-line': OWN_LINE,
  supplier: BOUGHT,
  'lot-line': SHARED_LINE,
};

export function methodFor({ kind }: Supply): Method {
  return METHODS[kind] as Method;
}
