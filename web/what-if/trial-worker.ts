import '../without-eval.js';
import { answerWith } from '../background/worker-task.js';
import { tryRule } from './trial.js';

answerWith(tryRule);
