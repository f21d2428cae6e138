import { describeStore } from '../../store/contract.js';
import { memoryStore } from './memory-store.js';

describeStore('the memory store of the tests', memoryStore);
