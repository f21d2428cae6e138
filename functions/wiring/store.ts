import { AwsStore } from '../../lib/store/aws/aws-store.js';
import { setting } from './settings.js';

export const store = new AwsStore({ bucket: setting('STOCKRATE_BUCKET'), table: setting('STOCKRATE_TABLE') });
