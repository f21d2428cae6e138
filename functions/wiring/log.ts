import { Logger } from '@aws-lambda-powertools/logger';
import type { Context } from 'aws-lambda';
import { NO_TURN_ERROR } from '../../lib/aws/names.js';

/** One JSON object a line. */
export const logger = new Logger({ serviceName: 'stockrate' });

/** Wraps a handler so that each line that it logs, and any error that it throws, names what it was working on. */
export function logged<Event, Answer>(
  subject: (event: Event) => Record<string, unknown>,
  handle: (event: Event, context: Context) => Promise<Answer>,
): (event: Event, context: Context) => Promise<Answer> {
  return async (event, context) => {
    logger.addContext(context);
    try {
      logger.appendKeys(subject(event));
      return await handle(event, context);
    } catch (error) {
      if ((error as Error)?.name === NO_TURN_ERROR) logger.info('Waiting for a turn');
      else if ((error as Error)?.name === 'OutOfTimeError') logger.info('Out of time; the next call goes on');
      else logger.error('Call failed', { error });
      throw error;
    } finally {
      logger.resetKeys();
    }
  };
}
