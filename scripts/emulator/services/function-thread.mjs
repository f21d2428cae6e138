// One instance of a Lambda function. Plain JavaScript, so that the thread loads nothing but the deployed bundle.
import { randomUUID } from 'node:crypto';
import { parentPort, workerData } from 'node:worker_threads';

const { file, exportName, context } = workerData;
const handler = (await import(file))[exportName];

parentPort.on('message', async ({ event, deadline }) => {
  const call = { ...context, awsRequestId: randomUUID(), getRemainingTimeInMillis: () => deadline - Date.now() };
  try {
    parentPort.postMessage({
      failed: false,
      payload: JSON.stringify((await handler(JSON.parse(event), call)) ?? null),
    });
  } catch (error) {
    const report = { errorType: error?.name, errorMessage: error?.message, trace: error?.stack?.split('\n') };
    parentPort.postMessage({ failed: true, payload: JSON.stringify(report) });
  }
});
