import '../without-eval.js';
import { answerWith } from '../ui/worker-task.js';
import { tryRule } from './trial.js';

answerWith(tryRule);
